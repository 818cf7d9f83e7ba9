//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// Two windows go side by side, a row of both to a register. The factors lie on the stack at R13.
#define HALF_COS1 0(R13)
#define HALF_SIN1 32(R13)
#define HALF_COS2 64(R13)
#define HALF_SIN2 96(R13)
#define HALF_COS3 128(R13)
#define HALF_SIN3 160(R13)
#define HALF_COS4 192(R13)
#define COS4 224(R13)
#define SHARE 256(R13)

#define KEEP(value, slot) MOVL value, AX; VMOVD AX, X0; VPBROADCASTW X0, Y0; VMOVDQU Y0, slot

#define ROTATE(a, b, c, s, t, u) \
	VPMULHRSW s, a, t; VPMULHRSW s, b, u; VPMULHRSW c, a, a; VPMULHRSW c, b, b; VPADDW u, a, a; VPSUBW b, t, b

#define FOLD(r0, r1, r2, r3, r4, r5, r6, r7, t) \
	BUTTERFLY(r0, r7, t); BUTTERFLY(r1, r6, t); BUTTERFLY(r2, r5, t); BUTTERFLY(r3, r4, t)

#define THREE_BUTTERFLIES(a, b, c, d, e, f, t) BUTTERFLY(a, b, t); BUTTERFLY(c, d, t); BUTTERFLY(e, f, t)

#define NORMALISE(r0, r1, r5, r6) \
	VPMULHRSW HALF_COS4, r0, r0; VPMULHRSW HALF_COS4, r1, r1; VPMULHRSW COS4, r5, r5; VPMULHRSW COS4, r6, r6

#define TURN(r2, r3, r4, r5, r6, r7, t, u) \
	ROTATE(r3, r2, HALF_COS2, HALF_SIN2, t, u); \
	ROTATE(r7, r4, HALF_COS1, HALF_SIN1, t, u); \
	ROTATE(r6, r5, HALF_SIN3, HALF_COS3, t, u)

#define DCT8(r0, r1, r2, r3, r4, r5, r6, r7, t, u) \
	FOLD(r0, r1, r2, r3, r4, r5, r6, r7, t); \
	THREE_BUTTERFLIES(r0, r3, r1, r2, r6, r5, t); \
	NORMALISE(r0, r1, r5, r6); \
	THREE_BUTTERFLIES(r0, r1, r7, r6, r4, r5, t); \
	TURN(r2, r3, r4, r5, r6, r7, t, u)

#define IDCT8(r0, r1, r2, r3, r4, r5, r6, r7, t, u) \
	TURN(r2, r3, r4, r5, r6, r7, t, u); \
	THREE_BUTTERFLIES(r0, r1, r7, r6, r4, r5, t); \
	NORMALISE(r0, r1, r5, r6); \
	THREE_BUTTERFLIES(r0, r3, r1, r2, r6, r5, t); \
	FOLD(r0, r1, r2, r3, r4, r5, r6, r7, t)

// NOISE keeps the noise of the coefficients in r, by the thresholds in Y2.
#define NOISE(index, r) \
	VPMULHRSW (index*32)(BX), Y2, Y0; VPABSW r, Y1; VPSUBUSW Y1, Y0, Y0; VPMINUW Y1, Y0, Y0; VPSIGNW r, Y0, r

#define TAKE(r, address) VPMULHRSW SHARE, r, r; VMOVDQU address, Y8; VPSUBW r, Y8, Y8; VMOVDQU Y8, address

TEXT ·deringAVX2(SB), NOSPLIT, $320-50
	LEAQ    31(SP), R13
	ANDQ    $-32, R13
	KEEP($const_halfCos1, HALF_COS1)
	KEEP($const_halfSin1, HALF_SIN1)
	KEEP($const_halfCos2, HALF_COS2)
	KEEP($const_halfSin2, HALF_SIN2)
	KEEP($const_halfCos3, HALF_COS3)
	KEEP($const_halfSin3, HALF_SIN3)
	KEEP($const_halfCos4, HALF_COS4)
	KEEP($const_cos4, COS4)
	MOVWLZX share+48(FP), BX
	KEEP(BX, SHARE)
	MOVQ    dst+0(FP), DI
	MOVQ    src+8(FP), SI
	MOVQ    stride+16(FP), R8
	SHLQ    $1, R8
	LEAQ    (R8)(R8*2), R9
	MOVQ    thresholds+24(FP), DX
	MOVQ    pairs+32(FP), CX
	MOVQ    profile+40(FP), BX

pair:
	CMPL (DX), $0
	JE   next
	LEAQ (SI)(R8*4), R10
	VMOVDQU (SI), Y0; VMOVDQU (SI)(R8*1), Y1; VMOVDQU (SI)(R8*2), Y2; VMOVDQU (SI)(R9*1), Y3
	VMOVDQU (R10), Y4; VMOVDQU (R10)(R8*1), Y5; VMOVDQU (R10)(R8*2), Y6; VMOVDQU (R10)(R9*1), Y7
	DCT8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	TRANSPOSE8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15)
	DCT8(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0, Y1)

	VPBROADCASTW (DX), Y2
	VPBROADCASTW 2(DX), Y3
	VPBLENDD     $0xf0, Y3, Y2, Y2
	NOISE(0, Y8); NOISE(1, Y9); NOISE(2, Y10); NOISE(3, Y11)
	NOISE(4, Y12); NOISE(5, Y13); NOISE(6, Y14); NOISE(7, Y15)

	IDCT8(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0, Y1)
	TRANSPOSE8(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)
	IDCT8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)
	LEAQ (DI)(R8*4), R10
	TAKE(Y0, (DI)); TAKE(Y1, (DI)(R8*1)); TAKE(Y2, (DI)(R8*2)); TAKE(Y3, (DI)(R9*1))
	TAKE(Y4, (R10)); TAKE(Y5, (R10)(R8*1)); TAKE(Y6, (R10)(R8*2)); TAKE(Y7, (R10)(R9*1))

next:
	ADDQ $32, SI
	ADDQ $32, DI
	ADDQ $4, DX
	DECQ CX
	JG   pair
	VZEROUPPER
	RET
