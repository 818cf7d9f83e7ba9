//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// A register holds the four lanes of two neighbours, so Y0 to Y5 hold all the inputs.
// SI and DI point at one channel's weights in the two chosen sets.

#define CHANNEL_BYTES (const_taps*16)

// INPUT loads two neighbours less the base in Y6, and adds their magnitudes to Y8.
#define INPUT(from, in, at) \
	VMOVDQU from, in; \
	VPSUBD  Y6, in, in; \
	VMOVDQU in, (filter_inputs+at)(AX); \
	VPABSD  in, Y9; \
	VPADDD  Y9, Y8, Y8

// WEIGH adds the weighted inputs to Y8.
#define WEIGH(in, at) \
	VMOVDQU at(SI), Y9; \
	VPADDD  at(DI), Y9, Y9; \
	VPSRAD  $15, Y9, Y9; \
	VPMULLD in, Y9, Y9; \
	VPADDD  Y9, Y8, Y8

// DOT leaves eight partial sums of one channel in sum, and jumps to done after the last channel.
#define DOT(sum) \
	VPXOR   Y8, Y8, Y8; \
	WEIGH(Y2, 64); \
	WEIGH(Y3, 96); \
	WEIGH(Y4, 128); \
	WEIGH(Y5, 160); \
	WEIGH(Y1, 32); \
	WEIGH(Y0, 0); \
	VMOVDQA Y8, sum; \
	ADDQ    $CHANNEL_BYTES, SI; \
	ADDQ    $CHANNEL_BYTES, DI; \
	DECQ    CX; \
	JZ      done

// func convolveAVX2(f *filter, values, errors *neighbourhood)
TEXT ·convolveAVX2(SB), NOSPLIT, $0-24
	MOVQ f+0(FP), AX
	MOVQ values+8(FP), BX
	MOVQ neighbourhood_row(BX), R8
	MOVQ neighbourhood_above(BX), R9
	MOVQ neighbourhood_above2(BX), R10

	VBROADCASTI128 32(R8), Y6
	VBROADCASTI128 48(R9), Y7
	VPADDD         Y6, Y7, Y7
	VPSRAD         $1, Y7, Y6
	VPXOR          Y8, Y8, Y8
	INPUT(16(R8), Y0, 0)
	INPUT(16(R9), Y1, 32)
	INPUT(48(R9), Y2, 64)
	INPUT(80(R9), Y3, 96)
	INPUT(32(R10), Y4, 128)
	INPUT(64(R10), Y5, 160)
	VEXTRACTI128   $1, Y8, X9
	VPADDD         X9, X8, X8
	VMOVDQU        X8, filter_activity(AX)

	MOVQ    errors+16(FP), BX
	MOVQ    neighbourhood_row(BX), R8
	MOVQ    neighbourhood_above(BX), R9
	MOVQ    neighbourhood_above2(BX), R10
	VMOVDQU 32(R8), X8
	VPADDD  48(R9), X8, X8
	VPADDD  16(R8), X8, X9
	VPADDD  64(R9), X9, X9
	VPADDD  X9, X9, X9
	VPADDD  (R8), X8, X8
	VPADDD  16(R9), X8, X8
	VPADDD  32(R9), X8, X8
	VPADDD  80(R9), X8, X8
	VPADDD  48(R10), X9, X9
	VPADDD  64(R10), X9, X9
	VPADDD  X9, X8, X8
	VMOVDQU X8, filter_spread(AX)

	MOVQ  filter_chosen(AX), SI
	MOVQ  (filter_chosen+8)(AX), DI
	MOVQ  filter_channels(AX), CX
	VPXOR Y11, Y11, Y11
	VPXOR Y12, Y12, Y12
	VPXOR Y13, Y13, Y13
	DOT(Y10)
	DOT(Y11)
	DOT(Y12)
	DOT(Y13)

done:
	VPHADDD      Y11, Y10, Y10
	VPHADDD      Y13, Y12, Y12
	VPHADDD      Y12, Y10, Y10
	VEXTRACTI128 $1, Y10, X9
	VPADDD       X9, X10, X10
	VPSRAD       $(13-const_fractionBits), X10, X10
	VPSLLD       $(const_fractionBits-1), X7, X7
	VPADDD       X7, X10, X10
	VMOVDQU      X10, filter_sums(AX)
	VZEROUPPER
	RET

// MOVE adds the inputs times the steps in Y6 to both sets.
#define MOVE(at) \
	VPMULLD (filter_inputs+at)(AX), Y6, Y7; \
	VPADDD  at(SI), Y7, Y8; \
	VPADDD  at(DI), Y7, Y9; \
	VMOVDQU Y8, at(SI); \
	VMOVDQU Y9, at(DI)

// func adaptAVX2(f *filter)
TEXT ·adaptAVX2(SB), NOSPLIT, $0-8
	MOVQ f+0(FP), AX
	MOVQ filter_chosen(AX), SI
	MOVQ (filter_chosen+8)(AX), DI
	MOVQ filter_channels(AX), CX
	LEAQ filter_steps(AX), BX

channel:
	VBROADCASTI128 (BX), Y6
	MOVE(0)
	MOVE(32)
	MOVE(64)
	MOVE(96)
	MOVE(128)
	MOVE(160)
	ADDQ           $16, BX
	ADDQ           $CHANNEL_BYTES, SI
	ADDQ           $CHANNEL_BYTES, DI
	DECQ           CX
	JNZ            channel
	VZEROUPPER
	RET
