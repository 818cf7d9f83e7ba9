//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// ACCUMULATE adds to Y0-Y3 the products of a pair of values from each of four rows at a with eight pairs at b.
#define ACCUMULATE(offset, a, b) \
	VMOVDQU (offset*32)(b), Y4; \
	VPBROADCASTD (offset)(a), Y5; VPBROADCASTD (offset+ROW)(a), Y6; \
	VPBROADCASTD (offset+2*ROW)(a), Y7; VPBROADCASTD (offset+3*ROW)(a), Y8; \
	VPMADDWD Y4, Y5, Y5; VPMADDWD Y4, Y6, Y6; VPMADDWD Y4, Y7, Y7; VPMADDWD Y4, Y8, Y8; \
	VPADDD Y5, Y0, Y0; VPADDD Y6, Y1, Y1; VPADDD Y7, Y2, Y2; VPADDD Y8, Y3, Y3

// PRODUCT leaves in Y0-Y3 four rows from SI times eight columns, from column CX, of the pairs at DX.
#define PRODUCT(accumulate, loop) \
	VMOVDQA Y14, Y0; VMOVDQA Y14, Y1; VMOVDQA Y14, Y2; VMOVDQA Y14, Y3; \
	MOVQ SI, R10; LEAQ (DX)(CX*4), R11; MOVQ R9, R12; \
loop: \
	accumulate(0, R10, R11); \
	accumulate(4, R10, R11); \
	ADDQ $8, R10; ADDQ $(4*ROW), R11; SUBQ $4, R12; \
	JG loop; \
	VPSRAVD Y15, Y0, Y0; VPSRAVD Y15, Y1, Y1; VPSRAVD Y15, Y2, Y2; VPSRAVD Y15, Y3, Y3

// The wide forms also take the next eight columns, in Y9-Y12, so that each pair from a serves twice.
#define WIDE_ROW(from, sum, next) \
	VPBROADCASTD from, Y6; VPMADDWD Y4, Y6, Y7; VPMADDWD Y5, Y6, Y8; VPADDD Y7, sum, sum; VPADDD Y8, next, next

#define WIDE_ACCUMULATE(offset, a, b) \
	VMOVDQU (offset*32)(b), Y4; VMOVDQU (offset*32+32)(b), Y5; \
	WIDE_ROW((offset)(a), Y0, Y9); WIDE_ROW((offset+ROW)(a), Y1, Y10); \
	WIDE_ROW((offset+2*ROW)(a), Y2, Y11); WIDE_ROW((offset+3*ROW)(a), Y3, Y12)

#define WIDE_PRODUCT(loop) \
	VMOVDQA Y14, Y9; VMOVDQA Y14, Y10; VMOVDQA Y14, Y11; VMOVDQA Y14, Y12; \
	PRODUCT(WIDE_ACCUMULATE, loop)

#define NEXT_COLUMNS VPSRAVD Y15, Y9, Y0; VPSRAVD Y15, Y10, Y1; VPSRAVD Y15, Y11, Y2; VPSRAVD Y15, Y12, Y3

// The second product wants each two rows interleaved.
#define STORE_PAIRS \
	VPACKSSDW Y2, Y0, Y0; VPACKSSDW Y3, Y1, Y1; VPUNPCKLWD Y1, Y0, Y2; VPUNPCKHWD Y1, Y0, Y3; \
	VMOVDQU Y2, (DI)(CX*4); VMOVDQU Y3, (2*ROW)(DI)(CX*4); ADDQ $8, CX

#define STORE_ROWS \
	VPACKSSDW Y1, Y0, Y0; VPACKSSDW Y3, Y2, Y2; VPERMQ $0xd8, Y0, Y0; VPERMQ $0xd8, Y2, Y2; \
	VMOVDQU X0, (DI)(CX*2); VEXTRACTI128 $1, Y0, ROW(DI)(CX*2); \
	VMOVDQU X2, (2*ROW)(DI)(CX*2); VEXTRACTI128 $1, Y2, (3*ROW)(DI)(CX*2)

// STORE_WIDE_ROW packs a row of 16, so that a later load of it is forwarded.
#define STORE_WIDE_ROW(row, y, next) \
	VPSRAVD Y15, next, next; VPACKSSDW next, y, y; VPERMQ $0xd8, y, y; VMOVDQU y, (row*ROW)(DI)(CX*2)

// ROUNDING sets Y15 to the shift in AX and Y14 to half of its unit.
#define ROUNDING \
	VMOVD AX, X15; VPBROADCASTD X15, Y15; \
	VPCMPEQD Y14, Y14, Y14; VPSRLD $31, Y14, Y14; VPSLLVD Y15, Y14, Y14; VPSRLD $1, Y14, Y14

TEXT ·transformAVX2(SB), 0, $2080-56
	MOVQ src+8(FP), SI
	MOVQ m+16(FP), DX
	ADDQ $Matrix_pairs, DX
	MOVQ n+24(FP), R8
	MOVQ used+32(FP), R9
	MOVQ firstShift+40(FP), AX
	ROUNDING
	LEAQ 31(SP), R13
	ANDQ $-32, R13
	MOVQ R13, DI
	MOVQ R9, BX

firstRows:
	XORQ CX, CX
	CMPQ R8, $8
	JG   firstColumns
	PRODUCT(ACCUMULATE, firstSum)
	STORE_PAIRS
	JMP  firstDone

firstColumns:
	WIDE_PRODUCT(firstWideSum)
	STORE_PAIRS
	NEXT_COLUMNS
	STORE_PAIRS
	CMPQ CX, R8
	JL   firstColumns

firstDone:
	ADDQ       $(4*ROW), SI
	ADDQ       $(4*ROW), DI
	SUBQ       $4, BX
	JG         firstRows

	MOVQ secondShift+48(FP), AX
	ROUNDING
	MOVQ m+16(FP), SI
	MOVQ R13, DX
	MOVQ dst+0(FP), DI
	MOVQ R8, BX

secondRows:
	XORQ CX, CX
	CMPQ R8, $8
	JG   secondColumns
	PRODUCT(ACCUMULATE, secondSum)
	STORE_ROWS
	JMP  secondDone

secondColumns:
	WIDE_PRODUCT(secondWideSum)
	STORE_WIDE_ROW(0, Y0, Y9); STORE_WIDE_ROW(1, Y1, Y10); STORE_WIDE_ROW(2, Y2, Y11); STORE_WIDE_ROW(3, Y3, Y12)
	ADDQ $16, CX
	CMPQ CX, R8
	JL   secondColumns

secondDone:
	ADDQ         $(4*ROW), SI
	ADDQ         $(4*ROW), DI
	SUBQ         $4, BX
	JG           secondRows
	VZEROUPPER
	RET
