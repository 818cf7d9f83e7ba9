//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

#define HADAMARD8(r0, r1, r2, r3, r4, r5, r6, r7, t) \
	BUTTERFLY(r0, r1, t); BUTTERFLY(r2, r3, t); BUTTERFLY(r4, r5, t); BUTTERFLY(r6, r7, t); \
	BUTTERFLY(r0, r2, t); BUTTERFLY(r1, r3, t); BUTTERFLY(r4, r6, t); BUTTERFLY(r5, r7, t); \
	BUTTERFLY(r0, r4, t); BUTTERFLY(r1, r5, t); BUTTERFLY(r2, r6, t); BUTTERFLY(r3, r7, t)

#define DIFFERENCE(row, r) VMOVDQU (row*ROW)(SI)(CX*2), r; VPSUBW (row*ROW)(DX)(CX*2), r, r; VPSRAW $3, r, r

#define DIFFERENCES(r0, r1, r2, r3, r4, r5, r6, r7) \
	DIFFERENCE(0, r0); DIFFERENCE(1, r1); DIFFERENCE(2, r2); DIFFERENCE(3, r3); \
	DIFFERENCE(4, r4); DIFFERENCE(5, r5); DIFFERENCE(6, r6); DIFFERENCE(7, r7)

// ADD_MAGNITUDES adds the magnitudes in r to the dwords of Y0; Y1 holds ones.
#define ADD_MAGNITUDES(r) VPABSW r, r; VPMADDWD Y1, r, r; VPADDD r, Y0, Y0

#define ONES VPCMPEQW Y1, Y1, Y1; VPSRLW $15, Y1, Y1

// FOUR_ROWS loads a 4 x 4 block into y, whose low half is x.
#define FOUR_ROWS(from, x, y) \
	VMOVQ (from), x; VMOVHPS ROW(from), x, x; \
	VMOVQ (2*ROW)(from), X7; VMOVHPS (3*ROW)(from), X7, X7; VINSERTI128 $1, X7, y, y

// SWAPPED_BUTTERFLY takes Y2 with its partners in Y3, and keeps sums and, where mask is set, differences.
#define SWAPPED_BUTTERFLY(blend, mask) VPADDW Y3, Y2, Y4; VPSUBW Y2, Y3, Y3; blend $mask, Y3, Y4, Y2

TEXT ·satdAVX2(SB), NOSPLIT, $32-28
	MOVQ    a+0(FP), SI
	MOVQ    b+8(FP), DX
	MOVQ    n+16(FP), R8
	VPXOR   Y0, Y0, Y0
	CMPQ    R8, $4
	JE      four
	VMOVDQU Y0, (SP)
	MOVQ    R8, BX

rows:
	XORQ CX, CX

columns:
	CMPQ R8, $8
	JE   narrow
	DIFFERENCES(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7)

transform:
	HADAMARD8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8)
	TRANSPOSE8(Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15)
	HADAMARD8(Y8, Y9, Y10, Y11, Y12, Y13, Y14, Y15, Y0)
	VMOVDQU (SP), Y0
	ONES
	ADD_MAGNITUDES(Y8); ADD_MAGNITUDES(Y9); ADD_MAGNITUDES(Y10); ADD_MAGNITUDES(Y11)
	ADD_MAGNITUDES(Y12); ADD_MAGNITUDES(Y13); ADD_MAGNITUDES(Y14); ADD_MAGNITUDES(Y15)
	VMOVDQU Y0, (SP)
	ADDQ    $16, CX
	CMPQ    CX, R8
	JL      columns
	ADDQ    $(8*ROW), SI
	ADDQ    $(8*ROW), DX
	SUBQ    $8, BX
	JG      rows

total:
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0x4e, X0, X1
	VPADDD       X1, X0, X0
	VPSHUFD      $0xb1, X0, X1
	VPADDD       X1, X0, X0
	VMOVD        X0, AX
	MOVL         AX, ret+24(FP)
	VZEROUPPER
	RET

narrow:
	DIFFERENCES(X0, X1, X2, X3, X4, X5, X6, X7)
	JMP transform

four:
	FOUR_ROWS(SI, X2, Y2)
	FOUR_ROWS(DX, X3, Y3)
	VPSUBW   Y3, Y2, Y2
	VPSRAW   $2, Y2, Y2
	VPERMQ   $0x4e, Y2, Y3
	SWAPPED_BUTTERFLY(VPBLENDD, 0xf0)
	VPSHUFD  $0x4e, Y2, Y3
	SWAPPED_BUTTERFLY(VPBLENDD, 0xcc)
	VPSHUFD  $0xb1, Y2, Y3
	SWAPPED_BUTTERFLY(VPBLENDD, 0xaa)
	VPSHUFLW $0xb1, Y2, Y3
	VPSHUFHW $0xb1, Y3, Y3
	SWAPPED_BUTTERFLY(VPBLENDW, 0xaa)
	ONES
	ADD_MAGNITUDES(Y2)
	JMP      total

// ADD_MOMENTS adds the moments of Y2 and Y3 to Y8-Y11.
#define ADD_MOMENTS \
	VPSRAW $2, Y2, Y2; VPSRAW $2, Y3, Y3; \
	VPMADDWD Y1, Y2, Y4; VPADDD Y4, Y8, Y8; VPMADDWD Y1, Y3, Y4; VPADDD Y4, Y9, Y9; \
	VPMADDWD Y3, Y2, Y4; VPADDD Y4, Y10, Y10; VPMADDWD Y3, Y3, Y4; VPADDD Y4, Y11, Y11

TEXT ·momentsAVX2(SB), NOSPLIT, $0-32
	MOVQ  a+8(FP), SI
	MOVQ  b+16(FP), DX
	MOVQ  n+24(FP), R8
	ONES
	VPXOR Y8, Y8, Y8; VPXOR Y9, Y9, Y9; VPXOR Y10, Y10, Y10; VPXOR Y11, Y11, Y11
	CMPQ  R8, $4
	JE    four
	MOVQ  R8, BX

rows:
	XORQ CX, CX

columns:
	VMOVDQU     (SI)(CX*2), X2
	VINSERTI128 $1, ROW(SI)(CX*2), Y2, Y2
	VMOVDQU     (DX)(CX*2), X3
	VINSERTI128 $1, ROW(DX)(CX*2), Y3, Y3
	ADD_MOMENTS
	ADDQ        $8, CX
	CMPQ        CX, R8
	JL          columns
	ADDQ        $(2*ROW), SI
	ADDQ        $(2*ROW), DX
	SUBQ        $2, BX
	JG          rows

total:
	VPHADDD      Y9, Y8, Y8
	VPHADDD      Y11, Y10, Y10
	VPHADDD      Y10, Y8, Y8
	VEXTRACTI128 $1, Y8, X9
	VPADDD       X9, X8, X8
	MOVQ         dst+0(FP), DI
	VMOVDQU      X8, (DI)
	VZEROUPPER
	RET

four:
	FOUR_ROWS(SI, X2, Y2)
	FOUR_ROWS(DX, X3, Y3)
	ADD_MOMENTS
	JMP total
