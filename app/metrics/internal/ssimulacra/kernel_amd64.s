//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// In every loop AX counts floats up to CX. The slices of an array lie 24 bytes apart.
#define NEXT(label) \
	ADDQ $8, AX \
	CMPQ AX, CX \
	JLT  label

#define SPLAT(bits, x, y) \
	MOVL         $bits, AX \
	VMOVD        AX, x     \
	VPBROADCASTD x, y

// Along a row, the low half of each register serves one row and the high half the other.
// Y10 to Y12 hold the newer output of each cosine, and Y13 to Y15 the older.
#define INPUTS \
	VMOVUPS     (-4*const_behind)(SI)(AX*4), X0         \
	VINSERTF128 $1, (-4*const_behind)(DX)(AX*4), Y0, Y0 \
	VMOVUPS     (4*const_ahead)(SI)(AX*4), X1           \
	VINSERTF128 $1, (4*const_ahead)(DX)(AX*4), Y1, Y1   \
	VADDPS      Y1, Y0, Y0                              \
	VPERMILPS   $0, Y0, Y1                              \
	VMULPS      (BX), Y1, Y2                            \
	VMULPS      recursion__size(BX), Y1, Y3             \
	VMULPS      (2*recursion__size)(BX), Y1, Y4

#define WEIGH(field, a, b, c) \
	VFMADD231PS (field)(BX), a, Y2                 \
	VFMADD231PS (field+recursion__size)(BX), b, Y3 \
	VFMADD231PS (field+2*recursion__size)(BX), c, Y4

#define INPUT(i) \
	VPERMILPS $(0x55*i), Y0, Y1 \
	WEIGH(32*i, Y1, Y1, Y1)

#define OUTPUTS \
	WEIGH(recursion_older, Y13, Y14, Y15) \
	WEIGH(recursion_newer, Y10, Y11, Y12) \
	VADDPS       Y4, Y3, Y0               \
	VADDPS       Y0, Y2, Y0               \
	VMOVUPS      X0, (DI)(AX*4)           \
	VEXTRACTF128 $1, Y0, (R8)(AX*4)

#define KEEP(i, a, b, c) \
	VPERMILPS $(0x55*i), Y2, a \
	VPERMILPS $(0x55*i), Y3, b \
	VPERMILPS $(0x55*i), Y4, c

// SINGLES takes CX steps of one output. The three stored after it are overwritten by the next.
#define SINGLES(label) \
label:                     \
	INPUTS                 \
	OUTPUTS                \
	VMOVAPS Y10, Y13       \
	VMOVAPS Y11, Y14       \
	VMOVAPS Y12, Y15       \
	KEEP(0, Y10, Y11, Y12) \
	INCQ    AX             \
	DECQ    CX             \
	JGT     label

// func blurAcrossAVX2(dstA, dstB, srcA, srcB *float32, r *[cosines]recursion, head, steps, tail int)
TEXT ·blurAcrossAVX2(SB), NOSPLIT, $0-64
	VZEROALL
	MOVQ  dstA+0(FP), DI
	MOVQ  dstB+8(FP), R8
	MOVQ  srcA+16(FP), SI
	MOVQ  srcB+24(FP), DX
	MOVQ  r+32(FP), BX
	XORQ  AX, AX
	MOVQ  head+40(FP), CX
	SINGLES(start)
	MOVQ  steps+48(FP), CX
	TESTQ CX, CX
	JEQ   rest

loop:
	INPUTS
	INPUT(1)
	INPUT(2)
	INPUT(3)
	OUTPUTS
	KEEP(2, Y13, Y14, Y15)
	KEEP(3, Y10, Y11, Y12)
	ADDQ $4, AX
	DECQ CX
	JGT  loop

rest:
	MOVQ tail+56(FP), CX
	SINGLES(end) // one too many falls in the margin
	VZEROUPPER
	RET

#define COSINE(k, gain, echo, out) \
	VMOVUPS     (32*k)(R9), out       \
	VFMSUB231PS (32*k)(R8), echo, out \
	VFMADD231PS gain, Y0, out         \
	VMOVUPS     out, (32*k)(R9)

// func blurDownAVX2(dst, leaving, entering, newer, older *float32, r *[cosines]recursion, n int)
TEXT ·blurDownAVX2(SB), NOSPLIT, $0-56
	MOVQ         dst+0(FP), DI
	MOVQ         leaving+8(FP), SI
	MOVQ         entering+16(FP), DX
	MOVQ         newer+24(FP), R8
	MOVQ         older+32(FP), R9
	MOVQ         r+40(FP), BX
	MOVQ         n+48(FP), CX
	VBROADCASTSS (BX), Y10
	VBROADCASTSS recursion__size(BX), Y11
	VBROADCASTSS (2*recursion__size)(BX), Y12
	VBROADCASTSS recursion_newer(BX), Y13
	VBROADCASTSS (recursion_newer+recursion__size)(BX), Y14
	VBROADCASTSS (recursion_newer+2*recursion__size)(BX), Y15
	XORQ         AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VADDPS  (DX)(AX*4), Y0, Y0
	COSINE(0, Y10, Y13, Y1)
	COSINE(1, Y11, Y14, Y2)
	COSINE(2, Y12, Y15, Y3)
	VADDPS  Y3, Y2, Y2
	VADDPS  Y2, Y1, Y1
	VMOVUPS Y1, (DI)(AX*4)
	ADDQ    $96, R8
	ADDQ    $96, R9
	NEXT(loop)
	VZEROUPPER
	RET

// func halveAVX2(dst, upper, lower *float32, n int)
TEXT ·halveAVX2(SB), NOSPLIT, $0-32
	MOVQ dst+0(FP), DI
	MOVQ upper+8(FP), SI
	MOVQ lower+16(FP), DX
	MOVQ n+24(FP), CX
	SPLAT(0x3e800000, X3, Y3) // a quarter
	XORQ AX, AX

loop:
	VMOVUPS (SI)(AX*8), Y0
	VMOVUPS 32(SI)(AX*8), Y1
	VHADDPS Y1, Y0, Y0
	VMOVUPS (DX)(AX*8), Y1
	VSHUFPS $0x88, 32(DX)(AX*8), Y1, Y2
	VSHUFPS $0xdd, 32(DX)(AX*8), Y1, Y1
	VADDPS  Y2, Y0, Y0
	VADDPS  Y1, Y0, Y0
	VPERMPD $0xd8, Y0, Y0
	VMULPS  Y3, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

// CONE leaves in v the response to Y0, Y1 and Y2, in third a third of it, and in r a guess at its inverse cube root.
#define CONE(row, v, third, r) \
	VBROADCASTSS xybConstants_bias(BX), v             \
	VBROADCASTSS (xybConstants_cones+12*row+8)(BX), r \
	VFMADD231PS  r, Y2, v                             \
	VBROADCASTSS (xybConstants_cones+12*row+4)(BX), r \
	VFMADD231PS  r, Y1, v                             \
	VBROADCASTSS (xybConstants_cones+12*row)(BX), r   \
	VFMADD231PS  r, Y0, v                             \
	VBROADCASTSS xybConstants_darkest(BX), r          \
	VMAXPS       r, v, v                              \
	VMULPS       Y13, v, third                        \
	VPSRLD       $23, v, r                            \
	VPMULLD      Y12, r, r                            \
	VPSUBD       r, Y15, r

#define NEWTON(third, r) \
	VMULPS       r, r, Y0   \
	VMULPS       Y0, Y0, Y0 \
	VMULPS       Y14, r, r  \
	VFNMADD231PS third, Y0, r

#define NEWTON_ALL \
	NEWTON(Y4, Y5) \
	NEWTON(Y7, Y8) \
	NEWTON(Y10, Y11)

// ROOT takes the last step, and leaves in v its cube root plus Y2.
#define ROOT(v, r) \
	VMULPS       r, r, Y0   \
	VMULPS       Y0, Y0, Y0 \
	VFNMADD213PS r, v, Y0   \
	VFMADD231PS  Y13, Y0, r \
	VMULPS       r, r, r    \
	VFMADD213PS  Y2, r, v

// func toXYBAVX2(dst, linear *Row, k *xybConstants, n int)
TEXT ·toXYBAVX2(SB), NOSPLIT, $0-32
	MOVQ         dst+0(FP), AX
	MOVQ         (AX), R8
	MOVQ         24(AX), R9
	MOVQ         48(AX), R10
	MOVQ         linear+8(FP), AX
	MOVQ         (AX), R11
	MOVQ         24(AX), R12
	MOVQ         48(AX), R13
	MOVQ         k+16(FP), BX
	MOVQ         n+24(FP), CX
	VBROADCASTSS xybConstants_seedStep(BX), Y12
	VBROADCASTSS xybConstants_third(BX), Y13
	VBROADCASTSS xybConstants_fourThirds(BX), Y14
	VBROADCASTSS xybConstants_seed(BX), Y15
	XORQ         AX, AX

loop:
	VMOVUPS      (R11)(AX*4), Y0
	VMOVUPS      (R12)(AX*4), Y1
	VMOVUPS      (R13)(AX*4), Y2
	CONE(0, Y3, Y4, Y5)
	CONE(1, Y6, Y7, Y8)
	CONE(2, Y9, Y10, Y11)
	NEWTON_ALL
	NEWTON_ALL
	NEWTON_ALL
	VBROADCASTSS xybConstants_black(BX), Y2
	ROOT(Y3, Y5)
	ROOT(Y6, Y8)
	ROOT(Y9, Y11)
	VSUBPS       Y6, Y3, Y0
	VBROADCASTSS xybConstants_stretchX(BX), Y1
	VBROADCASTSS xybConstants_offsetX(BX), Y2
	VMULPS       Y1, Y0, Y0
	VADDPS       Y2, Y0, Y0
	VMOVUPS      Y0, (R8)(AX*4)
	VADDPS       Y6, Y3, Y0
	VBROADCASTSS xybConstants_half(BX), Y1
	VMULPS       Y1, Y0, Y0
	VBROADCASTSS xybConstants_offsetY(BX), Y1
	VADDPS       Y1, Y0, Y1
	VMOVUPS      Y1, (R9)(AX*4)
	VSUBPS       Y0, Y9, Y0
	VBROADCASTSS xybConstants_offsetB(BX), Y1
	VADDPS       Y1, Y0, Y0
	VMOVUPS      Y0, (R10)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

#define PLANES \
	MOVQ (AX), R8   \
	MOVQ 24(AX), R9  \
	MOVQ 48(AX), R10 \
	MOVQ 72(AX), R11 \
	MOVQ 96(AX), R12

// func multiplyAVX2(m *moments, n int)
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-16
	MOVQ m+0(FP), AX
	PLANES
	MOVQ n+8(FP), CX
	XORQ AX, AX

loop:
	VMOVUPS (R8)(AX*4), Y0
	VMOVUPS (R9)(AX*4), Y1
	VMULPS  Y1, Y0, Y2
	VMULPS  Y0, Y0, Y0
	VMULPS  Y1, Y1, Y1
	VMOVUPS Y0, (R10)(AX*4)
	VMOVUPS Y1, (R11)(AX*4)
	VMOVUPS Y2, (R12)(AX*4)
	NEXT(loop)
	VZEROUPPER
	RET

// GATHER adds the positive part of v, and its fourth power.
#define GATHER(v, sum, fourths) \
	VMAXPS      Y12, v, v   \
	VADDPS      v, sum, sum \
	VMULPS      v, v, v     \
	VFMADD231PS v, v, fourths

// func errorsAVX2(sums *[6][lanes]float32, sharp, blurred *moments, stabiliser float32, n int)
TEXT ·errorsAVX2(SB), NOSPLIT, $0-40
	VZEROALL
	MOVQ         sharp+8(FP), AX
	MOVQ         (AX), SI
	MOVQ         24(AX), DX
	MOVQ         blurred+16(FP), AX
	PLANES
	VBROADCASTSS stabiliser+24(FP), Y13
	MOVQ         n+32(FP), CX
	SPLAT(0x3f800000, X14, Y14) // one
	SPLAT(0x7fffffff, X15, Y15) // all but the sign
	XORQ         AX, AX

loop:
	VMOVUPS      (R8)(AX*4), Y0
	VMOVUPS      (R9)(AX*4), Y1
	VMULPS       Y0, Y0, Y2
	VMULPS       Y1, Y1, Y3
	VSUBPS       (R10)(AX*4), Y2, Y2
	VSUBPS       (R11)(AX*4), Y3, Y3
	VADDPS       Y3, Y2, Y2
	VSUBPS       Y2, Y13, Y2          // variances
	VMULPS       Y1, Y0, Y3
	VSUBPS       (R12)(AX*4), Y3, Y3
	VADDPS       Y3, Y3, Y3
	VSUBPS       Y3, Y13, Y3          // covariance
	VSUBPS       Y1, Y0, Y4
	VMULPS       Y4, Y4, Y4
	VSUBPS       Y4, Y14, Y4
	VMULPS       Y4, Y3, Y3
	VDIVPS       Y2, Y3, Y3
	VSUBPS       Y3, Y14, Y3
	GATHER(Y3, Y6, Y9)
	VSUBPS       (SI)(AX*4), Y0, Y0
	VSUBPS       (DX)(AX*4), Y1, Y1
	VANDPS       Y15, Y0, Y0
	VANDPS       Y15, Y1, Y1
	VSUBPS       Y0, Y1, Y1
	VADDPS       Y14, Y0, Y0
	VDIVPS       Y0, Y1, Y1           // change
	VSUBPS       Y1, Y12, Y0
	GATHER(Y1, Y7, Y10)
	GATHER(Y0, Y8, Y11)
	NEXT(loop)

	MOVQ    sums+0(FP), DI
	VMOVUPS Y6, (DI)
	VMOVUPS Y7, 32(DI)
	VMOVUPS Y8, 64(DI)
	VMOVUPS Y9, 96(DI)
	VMOVUPS Y10, 128(DI)
	VMOVUPS Y11, 160(DI)
	VZEROUPPER
	RET
