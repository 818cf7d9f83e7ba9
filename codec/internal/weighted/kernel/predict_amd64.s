//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// Blocks of 4 and 8 use half registers, so that a load matches the store before it and is forwarded.

// EACH_ROW runs body over the CX rows of a block, 8 or 16 samples at a time, with next between rows, and returns.
#define EACH_ROW(body, next) \
	CMPQ CX, $16; JG wide; JE middle; \
narrow: \
	body(0, X0, X1, X2, X3); next; DECQ CX; JG narrow; \
	VZEROUPPER; RET; \
middle: \
	body(0, Y0, Y1, Y2, Y3); next; DECQ CX; JG middle; \
	VZEROUPPER; RET; \
wide: \
	body(0, Y0, Y1, Y2, Y3); body(32, Y0, Y1, Y2, Y3); next; DECQ CX; JG wide; \
	VZEROUPPER; RET

#define TAP(from, tap, first, sum, t, u) \
	VMOVDQU (from)(SI)(BX*2), t; VPSUBW first, t, t; VPBROADCASTW (2*tap)(DX)(AX*8), u; VPMULHRSW u, t, t; VPADDW t, sum, sum

#define ANGULAR(offset, first, sum, t, u) \
	VMOVDQU (offset)(SI)(BX*2), first; VMOVDQA first, sum; \
	TAP(offset-2, 0, first, sum, t, u); TAP(offset+2, 1, first, sum, t, u); TAP(offset+4, 2, first, sum, t, u); \
	VMOVDQU sum, (offset)(DI)

// ANGULAR_STEP moves the position in R9 on by a row, and splits it into a sample in BX and a fraction in AX.
#define ANGULAR_STEP ADDQ R8, R9; MOVQ R9, BX; SARQ $5, BX; MOVQ R9, AX; ANDQ $31, AX

#define ANGULAR_NEXT ADDQ $ROW, DI; ANGULAR_STEP

TEXT ·angularAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ edge+8(FP), SI
	ADDQ $(2*const_EdgeStart), SI
	MOVQ taps+16(FP), DX
	MOVQ n+24(FP), CX
	MOVQ slope+32(FP), R8
	XORQ R9, R9
	ANGULAR_STEP
	EACH_ROW(ANGULAR, ANGULAR_NEXT)

#define SMOOTH(offset, a, b, level, unused) \
	VMOVDQU (offset)(SI), a; VPSUBW level, a, a; VPBROADCASTW (R8)(BX*2), b; VPMULHRSW b, a, a; \
	VPBROADCASTW (DX)(BX*2), b; VPSUBW level, b, b; VPMULHRSW (offset)(R8), b, b; \
	VPADDW level, a, a; VPADDW b, a, a; VMOVDQU a, (offset)(DI)

#define SMOOTH_NEXT ADDQ $ROW, DI; INCQ BX

TEXT ·smoothAVX2(SB), NOSPLIT, $0-42
	MOVQ         dst+0(FP), DI
	MOVQ         top+8(FP), SI
	MOVQ         left+16(FP), DX
	ADDQ         $(2*const_EdgeStart), SI
	ADDQ         $(2*const_EdgeStart), DX
	MOVQ         weights+24(FP), R8
	MOVQ         n+32(FP), CX
	MOVWLZX      level+40(FP), AX
	VMOVD        AX, X2
	VPBROADCASTW X2, Y2
	XORQ         BX, BX
	EACH_ROW(SMOOTH, SMOOTH_NEXT)

#define SUBTRACT(offset, a, b, c, d) \
	VMOVDQU (offset)(SI), a; VPSUBSW (offset)(DX), a, a; VMOVDQU a, (offset)(DI)

// The next superblock is fetched meanwhile, as in STORE_NEXT.
#define SUBTRACT_NEXT PREFETCHT0 64(SI); ADDQ $ROW, DI; ADDQ $ROW, DX; LEAQ (SI)(R8*2), SI

TEXT ·subtractAVX2(SB), NOSPLIT, $0-40
	MOVQ dst+0(FP), DI
	MOVQ plane+8(FP), SI
	MOVQ stride+16(FP), R8
	MOVQ prediction+24(FP), DX
	MOVQ n+32(FP), CX
	EACH_ROW(SUBTRACT, SUBTRACT_NEXT)

#define ADD_SCALED(offset, half, sum, gain, unused) \
	VPMULHRSW (offset)(DX), gain, half; VPADDSW (offset)(SI), half, sum; VPADDSW half, sum, sum; \
	VMOVDQU sum, (offset)(DI)

#define ADD_SCALED_NEXT ADDQ $ROW, DI; ADDQ $ROW, DX; ADDQ $ROW, SI

TEXT ·addScaledAVX2(SB), NOSPLIT, $0-34
	MOVQ         dst+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         n+24(FP), CX
	MOVWLZX      gain+32(FP), AX
	VMOVD        AX, X2
	VPBROADCASTW X2, Y2
	VPSLLW       $8, Y2, Y2
	EACH_ROW(ADD_SCALED, ADD_SCALED_NEXT)

#define CLAMPED_SUM(offset, a, low, high) \
	VMOVDQU (offset)(SI), a; VPADDSW (offset)(DX), a, a; VPMAXSW low, a, a; VPMINSW high, a, a

#define STORE(offset, a, unused, low, high) CLAMPED_SUM(offset, a, low, high); VMOVDQU a, (offset)(DI)

// The next superblock of this plane is fetched meanwhile: no processor foresees a walk down a column.
#define STORE_NEXT PREFETCHT0 64(DI); ADDQ $ROW, SI; ADDQ $ROW, DX; LEAQ (DI)(R8*2), DI

TEXT ·storeAVX2(SB), NOSPLIT, $0-40
	MOVQ plane+0(FP), DI
	MOVQ stride+8(FP), R8
	MOVQ prediction+16(FP), SI
	MOVQ residual+24(FP), DX
	MOVQ n+32(FP), CX
	SPLAT32(0xf800f800, X2, Y2)
	SPLAT32(0x07ff07ff, X3, Y3)
	CMPQ CX, $4
	JE   four
	EACH_ROW(STORE, STORE_NEXT)

four:
	CLAMPED_SUM(0, X0, X2, X3)
	VMOVQ X0, (DI)
	STORE_NEXT
	DECQ  CX
	JG    four
	VZEROUPPER
	RET

TEXT ·transposeAVX2(SB), NOSPLIT, $0-24
	MOVQ n+16(FP), R8
	XORQ BX, BX

rows:
	MOVQ BX, SI
	SHLQ $6, SI
	ADDQ src+8(FP), SI
	MOVQ dst+0(FP), DI
	LEAQ (DI)(BX*2), DI
	MOVQ R8, CX

columns:
	VMOVDQU (SI), X0; VMOVDQU ROW(SI), X1; VMOVDQU (2*ROW)(SI), X2; VMOVDQU (3*ROW)(SI), X3
	VMOVDQU (4*ROW)(SI), X4; VMOVDQU (5*ROW)(SI), X5; VMOVDQU (6*ROW)(SI), X6; VMOVDQU (7*ROW)(SI), X7
	TRANSPOSE8(X0, X1, X2, X3, X4, X5, X6, X7, X8, X9, X10, X11, X12, X13, X14, X15)
	VMOVDQU X8, (DI); VMOVDQU X9, ROW(DI); VMOVDQU X10, (2*ROW)(DI); VMOVDQU X11, (3*ROW)(DI)
	VMOVDQU X12, (4*ROW)(DI); VMOVDQU X13, (5*ROW)(DI); VMOVDQU X14, (6*ROW)(DI); VMOVDQU X15, (7*ROW)(DI)
	ADDQ    $16, SI
	ADDQ    $(8*ROW), DI
	SUBQ    $8, CX
	JG      columns
	ADDQ    $8, BX
	CMPQ    BX, R8
	JL      rows
	RET
