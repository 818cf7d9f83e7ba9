//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

DATA counting<>+0(SB)/8, $0x0807060504030201
GLOBL counting<>(SB), RODATA|NOPTR, $8

// REDUCE folds the lanes of y, whose low half is x, into AX. A block of 4 (R8) has only the low half.
#define REDUCE(op, x, y, low) \
	CMPQ R8, $4; JE low; \
	VEXTRACTI128 $1, y, X0; op X0, x, x; \
low: \
	VPSHUFD $0x4e, x, X0; op X0, x, x; VPSHUFD $0xb1, x, X0; op X0, x, x; VMOVD x, AX

TEXT ·quantiseAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	MOVQ         src+8(FP), SI
	MOVQ         factors+16(FP), DX
	MOVQ         n+24(FP), R8
	MOVL         threshold+32(FP), AX
	VMOVD        AX, X8
	VPBROADCASTD X8, Y8
	SPLAT32(const_EnergyCap, X9, Y9)
	SPLAT32(1, X10, Y10)
	SPLAT32(8, X11, Y11)
	VPMOVZXBD    counting<>(SB), Y4
	VPXOR        Y6, Y6, Y6
	VPXOR        Y7, Y7, Y7
	MOVQ         R8, BX

rows:
	XORQ    CX, CX
	VMOVDQA Y4, Y5

columns:
	VPMOVSXWD  (SI)(CX*2), Y0
	VPABSD     Y0, Y0
	VCVTDQ2PS  Y0, Y0
	VMULPS     (DX)(CX*4), Y0, Y0
	VCVTTPS2DQ Y0, Y0
	VMOVDQU    Y0, (DI)(CX*4)
	VPCMPGTD   Y8, Y0, Y1
	VPAND      Y5, Y1, Y1
	VPMAXSD    Y1, Y6, Y6
	VPMINSD    Y9, Y0, Y0
	VPMADDWD   Y0, Y0, Y0
	VPSRLD     $6, Y0, Y0
	VPADDD     Y0, Y7, Y7
	VPADDD     Y11, Y5, Y5
	ADDQ       $8, CX
	CMPQ       CX, R8
	JL         columns
	VPADDD     Y10, Y4, Y4
	ADDQ       $ROW, SI
	ADDQ       $(2*ROW), DI
	ADDQ       $4, DX
	DECQ       BX
	JG         rows
	REDUCE(VPMAXSD, X6, Y6, lowExtent)
	MOVL       AX, extent+40(FP)
	REDUCE(VPADDD, X7, Y7, lowEnergy)
	MOVL       AX, energy+44(FP)
	VZEROUPPER
	RET

#define ROUGHNESS(row, y) \
	VPMOVSXWD (row*ROW)(SI)(CX*2), y; VCVTDQ2PS y, y; VMULPS (row*4)(DX)(CX*4), Y9, Y4; VMULPS Y4, y, y; VMULPS y, y, y; \
	VADDPS Y8, y, y; VPSUBD Y8, y, y; VPSRLD $11, y, y

TEXT ·roughnessAVX2(SB), NOSPLIT, $0-36
	MOVQ  src+0(FP), SI
	MOVQ  factors+8(FP), DX
	MOVQ  n+16(FP), R8
	VBROADCASTSS gain+24(FP), Y9
	SPLAT32(0x3f800000, X8, Y8)
	VPXOR Y7, Y7, Y7
	MOVQ  R8, BX

rows:
	XORQ CX, CX

columns:
	ROUGHNESS(0, Y0)
	ROUGHNESS(1, Y1)
	ROUGHNESS(2, Y2)
	ROUGHNESS(3, Y3)
	VPADDD Y1, Y0, Y0
	VPADDD Y3, Y2, Y2
	VPADDD Y0, Y7, Y7
	VPADDD Y2, Y7, Y7
	ADDQ   $8, CX
	CMPQ   CX, R8
	JL     columns
	ADDQ   $(4*ROW), SI
	ADDQ   $16, DX
	SUBQ   $4, BX
	JG     rows
	REDUCE(VPADDD, X7, Y7, low)
	MOVL   AX, ret+32(FP)
	VZEROUPPER
	RET
