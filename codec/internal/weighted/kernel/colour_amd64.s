//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// Each half of a register holds eight pixels. For each channel, pick takes its bytes from the
// first 16 and then from the last 16 of their 24.
DATA pick<>+0(SB)/8, $0x8009800680038000
DATA pick<>+8(SB)/8, $0x80808080800f800c
DATA pick<>+16(SB)/8, $0x8080808080808080
DATA pick<>+24(SB)/8, $0x800d800a80808080
DATA pick<>+32(SB)/8, $0x800a800780048001
DATA pick<>+40(SB)/8, $0x808080808080800d
DATA pick<>+48(SB)/8, $0x8080808080808080
DATA pick<>+56(SB)/8, $0x800e800b80088080
DATA pick<>+64(SB)/8, $0x800b800880058002
DATA pick<>+72(SB)/8, $0x808080808080800e
DATA pick<>+80(SB)/8, $0x8080808080808080
DATA pick<>+88(SB)/8, $0x800f800c80098080
GLOBL pick<>(SB), RODATA|NOPTR, $96

// weave makes the first 16 and then the last 8 bytes of eight pixels, from red and green and from blue.
DATA weave<>+0(SB)/8, $0x0a02800901800800
DATA weave<>+8(SB)/8, $0x05800c04800b0380
DATA weave<>+16(SB)/8, $0x8080018080008080
DATA weave<>+24(SB)/8, $0x8004808003808002
DATA weave<>+32(SB)/8, $0x800f07800e06800d
DATA weave<>+40(SB)/8, $0x8080808080808080
DATA weave<>+48(SB)/8, $0x0780800680800580
DATA weave<>+56(SB)/8, $0x8080808080808080
GLOBL weave<>(SB), RODATA|NOPTR, $64

// MIX sets out to a row of the matrix at BX times Y0-Y2.
#define MIX(row, out) \
	VPBROADCASTW (row*6)(BX), Y3; VPBROADCASTW (row*6+2)(BX), Y4; VPBROADCASTW (row*6+4)(BX), Y5; \
	VPMULHRSW Y0, Y3, Y3; VPMULHRSW Y1, Y4, Y4; VPMULHRSW Y2, Y5, Y5; VPADDW Y3, Y4, out; VPADDW Y5, out, out

#define SHUFFLE_TWO(a, b, maskA, maskB, out) VPSHUFB maskA, a, out; VPSHUFB maskB, b, Y5; VPOR Y5, out, out

TEXT ·splitColourAVX2(SB), NOSPLIT, $0-48
	MOVQ           luma+0(FP), R8
	MOVQ           first+8(FP), R9
	MOVQ           second+16(FP), R10
	MOVQ           rgb+24(FP), SI
	MOVQ           m+32(FP), BX
	VBROADCASTI128 pick<>+0(SB), Y10
	VBROADCASTI128 pick<>+16(SB), Y11
	VBROADCASTI128 pick<>+32(SB), Y12
	VBROADCASTI128 pick<>+48(SB), Y13
	VBROADCASTI128 pick<>+64(SB), Y14
	VBROADCASTI128 pick<>+80(SB), Y15
	SPLAT32(0x08000800, X9, Y9)
	XORQ           CX, CX

pixels:
	VMOVDQU     (SI), X3
	VINSERTI128 $1, 24(SI), Y3, Y3
	VMOVDQU     8(SI), X4
	VINSERTI128 $1, 32(SI), Y4, Y4
	SHUFFLE_TWO(Y3, Y4, Y10, Y11, Y0)
	SHUFFLE_TWO(Y3, Y4, Y12, Y13, Y1)
	SHUFFLE_TWO(Y3, Y4, Y14, Y15, Y2)
	VPSLLW      $7, Y0, Y0
	VPSLLW      $7, Y1, Y1
	VPSLLW      $7, Y2, Y2
	MIX(0, Y6)
	VPSUBW      Y9, Y6, Y6
	VMOVDQU     Y6, (R8)(CX*2)
	MIX(1, Y6)
	VMOVDQU     Y6, (R9)(CX*2)
	MIX(2, Y6)
	VMOVDQU     Y6, (R10)(CX*2)
	ADDQ        $48, SI
	ADDQ        $16, CX
	CMPQ        CX, count+40(FP)
	JL          pixels
	VZEROUPPER
	RET

#define LOAD_PLANE(plane, y) VMOVDQU (plane)(CX*2), y; VPSLLW $3, y, y

#define MIX_LEVEL(row, out) MIX(row, out); VPADDW Y9, out, out; VPSRAW $4, out, out

TEXT ·joinColourAVX2(SB), NOSPLIT, $0-48
	MOVQ           rgb+0(FP), DI
	MOVQ           luma+8(FP), R8
	MOVQ           first+16(FP), R9
	MOVQ           second+24(FP), R10
	MOVQ           m+32(FP), BX
	VBROADCASTI128 weave<>+0(SB), Y10
	VBROADCASTI128 weave<>+16(SB), Y11
	VBROADCASTI128 weave<>+32(SB), Y12
	VBROADCASTI128 weave<>+48(SB), Y13
	SPLAT32(0x08080808, X9, Y9)
	XORQ           CX, CX

pixels:
	LOAD_PLANE(R8, Y0)
	LOAD_PLANE(R9, Y1)
	LOAD_PLANE(R10, Y2)
	MIX_LEVEL(0, Y6)
	MIX_LEVEL(1, Y7)
	MIX_LEVEL(2, Y8)
	VPACKUSWB    Y7, Y6, Y6
	VPACKUSWB    Y8, Y8, Y8
	SHUFFLE_TWO(Y6, Y8, Y10, Y11, Y0)
	SHUFFLE_TWO(Y6, Y8, Y12, Y13, Y1)
	VMOVDQU      X0, (DI)
	VMOVQ        X1, 16(DI)
	VEXTRACTI128 $1, Y0, 24(DI)
	VEXTRACTI128 $1, Y1, X1
	VMOVQ        X1, 40(DI)
	ADDQ         $48, DI
	ADDQ         $16, CX
	CMPQ         CX, count+40(FP)
	JL           pixels
	VZEROUPPER
	RET
