//go:build !purego

#include "textflag.h"
#include "go_asm.h"

DATA places<>+0(SB)/8, $0x0706050403020100
DATA places<>+8(SB)/8, $0x0f0e0d0c0b0a0908
GLOBL places<>(SB), RODATA|NOPTR, $16

TEXT ·borderAVX2(SB), NOSPLIT, $0-48
	MOVQ         dst+0(FP), DI
	ADDQ         $(2*const_EdgeStart), DI
	MOVQ         from+8(FP), SI
	MOVQ         step+16(FP), R8
	MOVQ         known+24(FP), R9
	MOVQ         n+32(FP), CX
	LEAQ         -1(R9), AX
	IMULQ        R8, AX
	VPBROADCASTW (SI)(AX*2), Y0
	XORQ         BX, BX
	CMPQ         R8, $1
	JNE          fill

	// Y1 counts the known samples from each lane on.
	VMOVD        R9, X1
	VPBROADCASTW X1, Y1
	VPMOVZXBW    places<>(SB), Y2
	VPSUBW       Y2, Y1, Y1
	VPCMPEQW     Y2, Y2, Y2
	VPSLLW       $4, Y2, Y2
	VPXOR        Y3, Y3, Y3

row:
	VPCMPGTW  Y3, Y1, Y4
	VPBLENDVB Y4, (SI)(BX*4), Y0, Y4
	VMOVDQU   Y4, (DI)(BX*4)
	VPADDW    Y2, Y1, Y1
	ADDQ      $8, BX
	CMPQ      BX, CX
	JLE       row
	JMP       total

fill:
	VMOVDQU Y0, (DI)(BX*4)
	ADDQ    $8, BX
	CMPQ    BX, CX
	JLE     fill
	SHLQ    $1, R8
	LEAQ    (R8)(R8*2), R10
	XORQ    BX, BX

column:
	MOVWQZX (SI), AX
	MOVWQZX (SI)(R8*1), DX
	MOVWQZX (SI)(R8*2), R11
	MOVWQZX (SI)(R10*1), R12
	SHLQ    $16, DX
	SHLQ    $32, R11
	SHLQ    $48, R12
	ORQ     DX, AX
	ORQ     R12, R11
	ORQ     R11, AX
	MOVQ    AX, (DI)(BX*2)
	LEAQ    (SI)(R8*4), SI
	ADDQ    $4, BX
	CMPQ    BX, R9
	JL      column

total:
	VPXOR X0, X0, X0

four:
	VPMOVSXWD -8(DI)(CX*2), X1
	VPADDD    X1, X0, X0
	SUBQ      $4, CX
	JG        four
	VPSHUFD   $0x4e, X0, X1
	VPADDD    X1, X0, X0
	VPSHUFD   $0xb1, X0, X1
	VPADDD    X1, X0, X0
	VMOVD     X0, AX
	MOVLQSX   AX, AX
	MOVQ      AX, sum+40(FP)
	VZEROUPPER
	RET
