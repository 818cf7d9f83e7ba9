//go:build !purego

#include "textflag.h"
#include "macros_amd64.h"

// ADD_ROW adds each two samples of a row to Y0, and their squares to Y1.
#define ADD_ROW(address) \
	VMOVDQU address, Y2; VPMADDWD Y4, Y2, Y3; VPMADDWD Y2, Y2, Y2; VPADDD Y3, Y0, Y0; VPADDD Y2, Y1, Y1

TEXT ·cellsAVX2(SB), NOSPLIT, $0-40
	MOVQ sums+0(FP), DI
	MOVQ squares+8(FP), DX
	MOVQ plane+16(FP), SI
	MOVQ stride+24(FP), R8
	MOVQ count+32(FP), CX
	SHLQ $1, R8
	LEAQ (R8)(R8*2), R9
	SPLAT32(0x00010001, X4, Y4)

four:
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1
	ADD_ROW((SI))
	ADD_ROW((SI)(R8*1))
	ADD_ROW((SI)(R8*2))
	ADD_ROW((SI)(R9*1))
	VPHADDD      Y1, Y0, Y0
	VPERMQ       $0xd8, Y0, Y0
	VMOVDQU      X0, (DI)
	VEXTRACTI128 $1, Y0, (DX)
	ADDQ         $32, SI
	ADDQ         $16, DI
	ADDQ         $16, DX
	SUBQ         $4, CX
	JG           four
	VZEROUPPER
	RET
