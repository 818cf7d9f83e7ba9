//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// STEP leaves in Y0 3*(q0 - p0) - q1 + p1, or 0 where that is beyond the limit in Y8.
#define STEP(q0, p0, q1, p1) \
	VMOVDQU q0, Y0; VPSUBW p0, Y0, Y0; VPADDW Y0, Y0, Y1; VPADDW Y1, Y0, Y0; VPSUBW q1, Y0, Y0; VPADDW p1, Y0, Y0; \
	VPABSW Y0, Y1; VPMINUW Y8, Y1, Y2; VPCMPEQW Y1, Y2, Y1; VPAND Y1, Y0, Y0

TEXT ·deblockAVX2(SB), NOSPLIT, $0-34
	MOVQ         at+0(FP), SI
	MOVQ         across+8(FP), R8
	MOVQ         weights+24(FP), DX
	MOVWLZX      limit+32(FP), AX
	VMOVD        AX, X8
	VPBROADCASTW X8, Y8
	CMPQ         R8, $1
	JE           rows

	// A level edge: a register holds one sample of every line.
	SHLQ $1, R8
	MOVQ SI, DI
	SUBQ R8, DI
	MOVQ DI, BX
	SUBQ R8, BX
	STEP((SI), (DI), (SI)(R8*1), (BX))
	MOVQ $8, CX

spread:
	VPBROADCASTW (DX)(CX*2), Y1
	VPMULHRSW    Y0, Y1, Y1
	VPADDW       (DI), Y1, Y2
	VMOVDQU      Y2, (DI)
	VMOVDQU      (SI), Y2
	VPSUBW       Y1, Y2, Y2
	VMOVDQU      Y2, (SI)
	ADDQ         R8, SI
	SUBQ         R8, DI
	INCQ         CX
	CMPQ         CX, $16
	JL           spread
	VZEROUPPER
	RET

	// An upright edge: a register holds one line, and STEP's first lane counts.
rows:
	MOVQ along+16(FP), R8
	MOVQ $16, CX

row:
	PREFETCHT0   128(SI) // for the edges to come
	STEP((SI), -2(SI), 2(SI), -4(SI))
	VPBROADCASTW X0, Y0
	VPMULHRSW    (DX), Y0, Y0
	VMOVDQU      -16(SI), Y1
	VPADDW       Y0, Y1, Y2
	VPSUBW       Y0, Y1, Y1
	VPBLENDD     $0xf0, Y1, Y2, Y2
	VMOVDQU      Y2, -16(SI)
	LEAQ         (SI)(R8*2), SI
	DECQ         CX
	JG           row
	VZEROUPPER
	RET
