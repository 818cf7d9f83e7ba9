//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

// BACK addresses the magnitudes some diagonals back and some rows down.
#define BACK(diagonals, rows) (rows-diagonals*const_HistoryStride)(SI)

// WEIGH adds the words in Y1, times the weights of a feature, to Y0.
#define WEIGH(feature) VPMULLW (feature*32)(DX), Y1, Y1; VPADDUSW Y1, Y0, Y0

#define WEIGH_BYTES(from, feature) VPMOVZXBW from, Y1; WEIGH(feature)

TEXT ·expectAVX2(SB), NOSPLIT, $0-32
	MOVQ     dst+0(FP), DI
	MOVQ     at+8(FP), SI
	MOVQ     s+16(FP), BX
	MOVQ     stencil+24(FP), DX
	SPLAT32(0x00400040, X0, Y0)
	VPADDUSW (const_featureConstant*32)(DX), Y0, Y0

	VMOVDQU Stencil_Cells(DX), X3
	VMOVDQU Surroundings_Left(BX), X2
	VPAVGB  Surroundings_Above(BX), X2, X2
	VPSHUFB X3, X2, X2
	WEIGH_BYTES(X2, const_featureAround)
	VMOVDQU Surroundings_Luma(BX), X2
	VPSHUFB X3, X2, X2
	WEIGH_BYTES(X2, const_featureLuma)
	VMOVDQU Surroundings_Chroma(BX), X2
	VPSHUFB X3, X2, X2
	WEIGH_BYTES(X2, const_featureChroma)

	VPBROADCASTW Surroundings_Reach(BX), Y1
	WEIGH(const_featureReach)

	VMOVDQU  BACK(3, 0), X2
	VPADDUSB BACK(3, -1), X2, X2
	VPADDUSB BACK(3, -2), X2, X2
	VPADDUSB BACK(3, -3), X2, X2
	VPADDUSB BACK(2, 1), X2, X2
	VPADDUSB BACK(2, -3), X2, X2
	WEIGH_BYTES(X2, const_featureFar)
	WEIGH_BYTES(BACK(2, 0), const_featureLeftTwo)
	WEIGH_BYTES(BACK(2, -1), const_featureCorner)
	WEIGH_BYTES(BACK(2, -2), const_featureUpTwo)

	VPBROADCASTW Surroundings_Recent(BX), Y1
	WEIGH(const_featureRecent)
	WEIGH_BYTES(BACK(1, 0), const_featureLeft)
	WEIGH_BYTES(BACK(1, -1), const_featureUp)
	VMOVDQU      BACK(1, 1), X2
	VPADDUSB     BACK(1, -2), X2, X2
	WEIGH_BYTES(X2, const_featureFlanks)

	// The top bits of a float are the octave and its quarter.
	VPXOR      Y3, Y3, Y3
	VPUNPCKLWD Y3, Y0, Y1
	VPUNPCKHWD Y3, Y0, Y2
	VCVTDQ2PS  Y1, Y1
	VCVTDQ2PS  Y2, Y2
	VPSRLD     $21, Y1, Y1
	VPSRLD     $21, Y2, Y2
	VPACKSSDW  Y2, Y1, Y0
	SPLAT32(0x02140214, X1, Y1)
	VPSUBW     Y1, Y0, Y0
	VMOVDQU    Y0, (DI)
	VZEROUPPER
	RET
