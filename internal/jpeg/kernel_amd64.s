//go:build !purego

#include "textflag.h"

// The factors of butterflies, then those of pixelRGB, then the halves that round.
DATA factors<>+0(SB)/4, $4433
DATA factors<>+4(SB)/4, $6270
DATA factors<>+8(SB)/4, $-15137
DATA factors<>+12(SB)/4, $9633
DATA factors<>+16(SB)/4, $-7373
DATA factors<>+20(SB)/4, $-20995
DATA factors<>+24(SB)/4, $-16069
DATA factors<>+28(SB)/4, $-3196
DATA factors<>+32(SB)/4, $12299
DATA factors<>+36(SB)/4, $25172
DATA factors<>+40(SB)/4, $16819
DATA factors<>+44(SB)/4, $2446
DATA factors<>+48(SB)/4, $91881
DATA factors<>+52(SB)/4, $-22554
DATA factors<>+56(SB)/4, $-46802
DATA factors<>+60(SB)/4, $116130
DATA factors<>+64(SB)/4, $0x400
DATA factors<>+68(SB)/4, $0x20000
DATA factors<>+72(SB)/4, $0x8000
DATA factors<>+76(SB)/4, $128
DATA factors<>+80(SB)/4, $0x80808080
GLOBL factors<>(SB), RODATA|NOPTR, $84

// From four reds, greens and blues to four pixels.
DATA interleave<>+0(SB)/8, $0x0602090501080400
DATA interleave<>+8(SB)/8, $0x808080800b07030a
GLOBL interleave<>(SB), RODATA|NOPTR, $16

#define ZEROS(offset, to) \
	VMOVDQU offset(SI), Y0; VPACKSSWB (offset+32)(SI), Y0, Y0; VPERMQ $0xd8, Y0, Y0; \
	VPCMPEQB Y1, Y0, Y0; VPMOVMSKB Y0, to

// func nonZeroAVX2(b *Block) uint64
TEXT ·nonZeroAVX2(SB), NOSPLIT, $0-16
	MOVQ  b+0(FP), SI
	VPXOR Y1, Y1, Y1
	ZEROS(0, AX)
	ZEROS(64, BX)
	SHLQ  $32, BX
	ORQ   BX, AX
	NOTQ  AX
	MOVQ  AX, ret+8(FP)
	VZEROUPPER
	RET

#define TIMES(factor, from, to) VPBROADCASTD factors<>+factor(SB), Y15; VPMULLD Y15, from, to

#define PAIR(even, odd, low, high, shift) \
	VPSUBD odd, even, Y15; VPADDD odd, even, low; VPSRAD $shift, low, low; VPSRAD $shift, Y15, high

// BUTTERFLIES transforms Y0-Y7 in place. The even half waits in Y8-Y11.
#define BUTTERFLIES(half, shift) \
	VPADDD Y2, Y6, Y12; TIMES(0, Y12, Y12); TIMES(4, Y2, Y2); TIMES(8, Y6, Y6); VPADDD Y12, Y2, Y2; VPADDD Y12, Y6, Y6; \
	VPBROADCASTD factors<>+half(SB), Y15; VPADDD Y4, Y0, Y12; VPSUBD Y4, Y0, Y13; \
	VPSLLD $13, Y12, Y12; VPSLLD $13, Y13, Y13; VPADDD Y15, Y12, Y12; VPADDD Y15, Y13, Y13; \
	VPADDD Y2, Y12, Y8; VPADDD Y6, Y13, Y9; VPSUBD Y6, Y13, Y10; VPSUBD Y2, Y12, Y11; \
	VPADDD Y1, Y7, Y0; VPADDD Y3, Y5, Y2; VPADDD Y3, Y7, Y4; VPADDD Y1, Y5, Y6; VPADDD Y0, Y2, Y12; \
	TIMES(12, Y12, Y12); TIMES(16, Y0, Y0); TIMES(20, Y2, Y2); TIMES(24, Y4, Y4); TIMES(28, Y6, Y6); \
	VPADDD Y12, Y4, Y4; VPADDD Y12, Y6, Y6; \
	TIMES(32, Y1, Y12); TIMES(36, Y3, Y13); TIMES(40, Y5, Y14); TIMES(44, Y7, Y3); \
	VPADDD Y0, Y12, Y12; VPADDD Y6, Y12, Y12; VPADDD Y2, Y13, Y13; VPADDD Y4, Y13, Y13; \
	VPADDD Y2, Y14, Y14; VPADDD Y6, Y14, Y14; VPADDD Y0, Y3, Y3; VPADDD Y4, Y3, Y3; \
	PAIR(Y8, Y12, Y0, Y7, shift); PAIR(Y9, Y13, Y1, Y6, shift); PAIR(Y10, Y14, Y2, Y5, shift); PAIR(Y11, Y3, Y3, Y4, shift)

#define TRANSPOSE4(a, b, c, d, w, x, y, z) \
	VPUNPCKLDQ b, a, w; VPUNPCKHDQ b, a, x; VPUNPCKLDQ d, c, y; VPUNPCKHDQ d, c, z; \
	VPUNPCKLQDQ y, w, a; VPUNPCKHQDQ y, w, b; VPUNPCKLQDQ z, x, c; VPUNPCKHQDQ z, x, d

#define HALVES(a, b) VPERM2I128 $0x20, b, a, Y8; VPERM2I128 $0x31, b, a, b; VMOVDQA Y8, a

// ROWS stores the two rows in x.
#define ROWS(x) VMOVQ x, (DI); VMOVHPS x, (DI)(DX*1); LEAQ (DI)(DX*2), DI

// func inverseAVX2(dst *byte, stride int, c *[64]int32)
TEXT ·inverseAVX2(SB), NOSPLIT, $0-24
	MOVQ    dst+0(FP), DI
	MOVQ    stride+8(FP), DX
	MOVQ    c+16(FP), SI
	VMOVDQU (SI), Y0
	VMOVDQU 32(SI), Y1
	VMOVDQU 64(SI), Y2
	VMOVDQU 96(SI), Y3
	VMOVDQU 128(SI), Y4
	VMOVDQU 160(SI), Y5
	VMOVDQU 192(SI), Y6
	VMOVDQU 224(SI), Y7
	BUTTERFLIES(64, 11)
	TRANSPOSE4(Y0, Y1, Y2, Y3, Y8, Y9, Y10, Y11)
	TRANSPOSE4(Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11)
	HALVES(Y0, Y4)
	HALVES(Y1, Y5)
	HALVES(Y2, Y6)
	HALVES(Y3, Y7)
	BUTTERFLIES(68, 18)

	// Y0-Y3 get the left halves of rows 0-3 and 4-7, and Y4-Y7 the right halves.
	TRANSPOSE4(Y0, Y1, Y2, Y3, Y8, Y9, Y10, Y11)
	TRANSPOSE4(Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11)
	VPACKSSDW    Y4, Y0, Y0
	VPACKSSDW    Y5, Y1, Y1
	VPACKSSDW    Y6, Y2, Y2
	VPACKSSDW    Y7, Y3, Y3
	VPACKSSWB    Y1, Y0, Y0
	VPACKSSWB    Y3, Y2, Y2
	VPBROADCASTD factors<>+80(SB), Y15
	VPXOR        Y15, Y0, Y0
	VPXOR        Y15, Y2, Y2
	VEXTRACTI128 $1, Y0, X1
	VEXTRACTI128 $1, Y2, X3
	ROWS(X0)
	ROWS(X2)
	ROWS(X1)
	ROWS(X3)
	VZEROUPPER
	RET

// func toRGBAVX2(dst, luma, cb, cr *byte, count int)
TEXT ·toRGBAVX2(SB), NOSPLIT, $0-40
	MOVQ           dst+0(FP), DI
	MOVQ           luma+8(FP), SI
	MOVQ           cb+16(FP), BX
	MOVQ           cr+24(FP), DX
	MOVQ           count+32(FP), CX
	VPBROADCASTD   factors<>+48(SB), Y8
	VPBROADCASTD   factors<>+52(SB), Y9
	VPBROADCASTD   factors<>+56(SB), Y10
	VPBROADCASTD   factors<>+60(SB), Y11
	VPBROADCASTD   factors<>+72(SB), Y12
	VPBROADCASTD   factors<>+76(SB), Y13
	VBROADCASTI128 interleave<>(SB), Y14
	XORQ           AX, AX

pixels:
	VPMOVZXBD    (SI)(AX*1), Y0
	VPMOVZXBD    (BX)(AX*1), Y1
	VPMOVZXBD    (DX)(AX*1), Y2
	VPSLLD       $16, Y0, Y0
	VPADDD       Y12, Y0, Y0
	VPSUBD       Y13, Y1, Y1
	VPSUBD       Y13, Y2, Y2
	VPMULLD      Y8, Y2, Y3
	VPMULLD      Y9, Y1, Y4
	VPMULLD      Y10, Y2, Y2
	VPMULLD      Y11, Y1, Y5
	VPADDD       Y2, Y4, Y4
	VPADDD       Y0, Y3, Y3
	VPADDD       Y0, Y4, Y4
	VPADDD       Y0, Y5, Y5
	VPSRAD       $16, Y3, Y3
	VPSRAD       $16, Y4, Y4
	VPSRAD       $16, Y5, Y5
	VPACKSSDW    Y4, Y3, Y3
	VPACKSSDW    Y5, Y5, Y5
	VPACKUSWB    Y5, Y3, Y3
	VPSHUFB      Y14, Y3, Y3
	VMOVDQU      X3, (DI)
	VEXTRACTI128 $1, Y3, 12(DI)
	ADDQ         $24, DI
	ADDQ         $8, AX
	CMPQ         AX, CX
	JB           pixels
	VZEROUPPER
	RET

#define COLUMNS(offset, to) \
	VPMOVZXBW offset(SI)(AX*1), Y3; VPMOVZXBW offset(BX)(AX*1), to; VPADDW Y3, to, to; VPADDW Y3, Y3, Y3; VPADDW Y3, to, to

// func widenAVX2(dst, near, far *byte, count, leftBias, rightBias int)
TEXT ·widenAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         near+8(FP), SI
	MOVQ         far+16(FP), BX
	MOVQ         count+24(FP), CX
	MOVQ         leftBias+32(FP), AX
	VMOVQ        AX, X8
	VPBROADCASTW X8, Y8
	MOVQ         rightBias+40(FP), AX
	VMOVQ        AX, X9
	VPBROADCASTW X9, Y9
	XORQ         AX, AX

samples:
	COLUMNS(0, Y0)
	COLUMNS(1, Y1)
	COLUMNS(2, Y2)
	VPADDW  Y1, Y1, Y3
	VPADDW  Y3, Y1, Y1
	VPADDW  Y1, Y0, Y0
	VPADDW  Y1, Y2, Y2
	VPADDW  Y8, Y0, Y0
	VPADDW  Y9, Y2, Y2
	VPSRLW  $4, Y0, Y0
	VPSRLW  $4, Y2, Y2
	VPSLLW  $8, Y2, Y2
	VPOR    Y2, Y0, Y0
	VMOVDQU Y0, (DI)(AX*2)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JB      samples
	VZEROUPPER
	RET
