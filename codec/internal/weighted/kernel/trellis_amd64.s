//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// The low half of a register is for the even quantiser, and the high half for the odd one.
// The lanes of a half are the nearest even level, the nearest odd level, and 0 twice.
#define LANES(name, bytes) DATA name<>+0(SB)/8, $bytes; GLOBL name<>(SB), RODATA|NOPTR, $8

LANES(quantisers, 0x0101010100000000)
LANES(parities, 0x0000010000000100)
LANES(evenOrigins, 0x0507010306040200)
LANES(oddOrigins, 0x0103050702000604)

#define CONSTANT(name, value) DATA name<>+0(SB)/4, $value; GLOBL name<>(SB), RODATA|NOPTR, $4

CONSTANT(maxScaled, const_maxScaled)
CONSTANT(energyCap, const_EnergyCap)
CONSTANT(floatOne, 254)
CONSTANT(lastClass, 15)

TEXT ·advanceAVX2(SB), NOSPLIT, $0-64
	MOVQ         t+0(FP), R8
	MOVQ         first+8(FP), AX
	LEAQ         Trellis_Levels(R8)(AX*8), R9
	SHLQ         $5, AX
	LEAQ         Trellis_Paths(R8)(AX*1), DI
	MOVQ         index+16(FP), AX
	LEAQ         Trellis_Scaled(R8)(AX*4), SI
	MOVQ         contexts_base+24(FP), BX
	MOVQ         contexts_len+32(FP), CX
	MOVQ         rates+48(FP), DX
	VMOVDQU      (DI), Y7
	VPXOR        Y6, Y6, Y6                    // the energy
	VPXOR        Y8, Y8, Y8                    // the peak
	VPXOR        Y9, Y9, Y9
	VPMOVZXBD    quantisers<>(SB), Y10
	VPSLLD       $8, Y10, Y10
	VPMOVZXBD    parities<>(SB), Y11
	VPMOVZXBD    evenOrigins<>(SB), Y12
	VPMOVZXBD    oddOrigins<>(SB), Y13
	VPCMPEQD     Y14, Y14, Y14
	VPSRLD       $31, Y14, Y14

coefficient:
	// Y1 gets the level below, and Y2 the levels to try.
	VPBROADCASTD (SI), Y0
	VPBROADCASTD maxScaled<>(SB), Y1
	VPMINSD      Y1, Y0, Y0
	VPMAXSD      Y0, Y8, Y8
	VPADDD       Y10, Y0, Y3
	VPSRLD       $9, Y3, Y1
	VPXOR        Y11, Y1, Y2
	VPAND        Y14, Y2, Y2
	VPADDD       Y1, Y2, Y2
	VPBLENDD     $0xcc, Y9, Y2, Y2

	// Y0 gets their distortion.
	VPSLLD       $9, Y2, Y4
	VPSUBD       Y4, Y3, Y3
	VPABSD       Y3, Y3
	VPBROADCASTD energyCap<>(SB), Y4
	VPMINSD      Y4, Y0, Y0
	VPCMPGTD     Y9, Y2, Y5
	VPBLENDVB    Y5, Y3, Y0, Y0
	VPMADDWD     Y0, Y0, Y0
	VPSRLD       $6, Y0, Y0
	VPADDD       Y0, Y6, Y6
	VPBROADCASTD Trellis_Weight(R8), Y4
	VPMULLD      Y4, Y0, Y0
	VPSRAD       $8, Y0, Y0
	VPBROADCASTD Trellis_Surcharge(R8), Y4
	VPAND        Y5, Y4, Y4
	VPADDD       Y4, Y0, Y0

	// The top bits of a float are the class of a level from 2 on.
	VCVTDQ2PS    Y2, Y3
	VPSRLD       $22, Y3, Y3
	VPBROADCASTD floatOne<>(SB), Y4
	VPSUBD       Y4, Y3, Y3
	VPAND        Y14, Y5, Y5
	VPMAXSD      Y5, Y3, Y3
	VPBROADCASTD lastClass<>(SB), Y4
	VPMINSD      Y4, Y3, Y3

	// Rates are looked up in pairs.
	MOVWLZX  (BX), AX
	SHLQ     $6, AX
	VPSRLD   $1, Y3, Y4
	VPERMD   (DX)(AX*1), Y4, Y5
	VPERMD   32(DX)(AX*1), Y4, Y4
	VPBLENDD $0xf0, Y4, Y5, Y5
	VPANDN   Y14, Y3, Y3
	VPSLLD   $4, Y3, Y3
	VPSLLVD  Y3, Y5, Y5
	VPSRAD   $16, Y5, Y5
	VPADDD   Y5, Y0, Y0
	VPADDD   Y0, Y0, Y0
	VPOR     Y11, Y0, Y0

	// Where the level below is 1, a cheaper 0 takes the place of 2.
	VPSHUFD   $0x00, Y0, Y3
	VPSHUFD   $0xaa, Y0, Y4
	VPSHUFD   $0x55, Y0, Y0
	VPCMPEQD  Y14, Y1, Y1
	VPCMPGTD  Y4, Y3, Y5
	VPAND     Y5, Y1, Y1
	VPBLENDVB Y1, Y4, Y3, Y3
	VPANDN    Y2, Y1, Y1
	VPBLENDD  $0x11, Y1, Y2, Y2
	VPACKSSDW Y2, Y2, Y2
	VEXTRACTI128 $1, Y2, X1
	VMOVD     X2, (R9)
	VMOVD     X1, 4(R9)

	VPANDN  Y7, Y14, Y7
	VPERMD  Y7, Y12, Y4
	VPERMD  Y7, Y13, Y5
	VPADDD  Y3, Y4, Y4
	VPADDD  Y0, Y5, Y5
	VPMINSD Y4, Y5, Y7
	ADDQ    $32, DI
	VMOVDQU Y7, (DI)

	ADDQ $8, R9
	ADDQ $2, BX
	ADDQ $(4*const_Side-4), SI
	DECQ CX
	JG   coefficient

	VMOVD   X8, AX
	MOVL    AX, peak+56(FP)
	VPEXTRD $2, X6, AX
	MOVL    AX, energy+60(FP)
	VZEROUPPER
	RET
