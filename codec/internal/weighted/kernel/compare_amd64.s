//go:build !purego

#include "textflag.h"
#include "go_asm.h"
#include "macros_amd64.h"

#define SUM_AND_DIFFERENCE(a, b, sum, difference) VPADDW b, a, sum; VPSUBW b, a, difference

// HADAMARD4 transforms across four registers.
#define HADAMARD4(r0, r1, r2, r3) \
	SUM_AND_DIFFERENCE(r0, r1, Y8, Y9); SUM_AND_DIFFERENCE(r2, r3, Y10, Y11); \
	SUM_AND_DIFFERENCE(Y8, Y10, r0, r1); SUM_AND_DIFFERENCE(Y9, Y11, r2, r3)

// ALONG_ROWS transforms each eight words of a and b. The results lie shuffled, which their sum does not mind.
#define INTERLEAVED(a, b) VPUNPCKLWD b, a, Y8; VPUNPCKHWD b, a, Y9; SUM_AND_DIFFERENCE(Y8, Y9, a, b)
#define ALONG_ROWS(a, b, c, d) \
	INTERLEAVED(a, b); INTERLEAVED(c, d); INTERLEAVED(a, b); INTERLEAVED(c, d); INTERLEAVED(a, b); INTERLEAVED(c, d)

#define DIFFERENCE(row, r) VMOVDQU (row*ROW)(SI)(CX*2), r; VPSUBW (row*ROW)(DX)(CX*2), r, r; VPSRAW $3, r, r

// TWO_DIFFERENCES puts a row of 8 in x, the low half of y, and the fourth row after it in the high half.
#define TWO_DIFFERENCES(row, x, y) \
	VMOVDQU (row*ROW)(SI), x; VINSERTI128 $1, ((row+4)*ROW)(SI), y, y; \
	VMOVDQU (row*ROW)(DX), X8; VINSERTI128 $1, ((row+4)*ROW)(DX), Y8, Y8; \
	VPSUBW Y8, y, y; VPSRAW $3, y, y

// ADD_MAGNITUDES adds the magnitudes in r to the dwords of Y0; Y1 holds ones.
#define ADD_MAGNITUDES(r) VPABSW r, r; VPMADDWD Y1, r, r; VPADDD r, Y0, Y0

#define LAST_BUTTERFLY(a, b) SUM_AND_DIFFERENCE(a, b, Y10, Y11); ADD_MAGNITUDES(Y10); ADD_MAGNITUDES(Y11)
#define ACROSS_HALVES(a, b) VPERM2I128 $0x20, b, a, Y8; VPERM2I128 $0x31, b, a, Y9; LAST_BUTTERFLY(Y8, Y9)

#define ONES VPCMPEQW Y1, Y1, Y1; VPSRLW $15, Y1, Y1

// FOUR_ROWS loads a 4 x 4 block into y, whose low half is x.
#define FOUR_ROWS(from, x, y) \
	VMOVQ (from), x; VMOVHPS ROW(from), x, x; \
	VMOVQ (2*ROW)(from), X7; VMOVHPS (3*ROW)(from), X7, X7; VINSERTI128 $1, X7, y, y

// SWAPPED_BUTTERFLY takes Y2 with its partners in Y3, and keeps sums and, where mask is set, differences.
#define SWAPPED_BUTTERFLY(blend, mask) VPADDW Y3, Y2, Y4; VPSUBW Y2, Y3, Y3; blend $mask, Y3, Y4, Y2

// SATD4 takes two blocks in Y2 and Y3.
#define SATD4 \
	VPSUBW Y3, Y2, Y2; VPSRAW $2, Y2, Y2; \
	VPERMQ $0x4e, Y2, Y3; SWAPPED_BUTTERFLY(VPBLENDD, 0xf0); \
	VPSHUFD $0x4e, Y2, Y3; SWAPPED_BUTTERFLY(VPBLENDD, 0xcc); \
	VPSHUFD $0xb1, Y2, Y3; SWAPPED_BUTTERFLY(VPBLENDD, 0xaa); \
	VPSHUFLW $0xb1, Y2, Y3; VPSHUFHW $0xb1, Y3, Y3; SWAPPED_BUTTERFLY(VPBLENDW, 0xaa); \
	ADD_MAGNITUDES(Y2)

// SATD8 takes differences in Y2-Y5.
#define SATD8 HADAMARD4(Y2, Y3, Y4, Y5); ALONG_ROWS(Y2, Y3, Y4, Y5); ACROSS_HALVES(Y2, Y3); ACROSS_HALVES(Y4, Y5)

// TOTAL sums the dwords of Y0 into AX.
#define TOTAL \
	VEXTRACTI128 $1, Y0, X1; VPADDD X1, X0, X0; VPSHUFD $0x4e, X0, X1; VPADDD X1, X0, X0; \
	VPSHUFD $0xb1, X0, X1; VPADDD X1, X0, X0; VMOVD X0, AX; VZEROUPPER

TEXT ·satdAVX2(SB), NOSPLIT, $0-28
	MOVQ    a+0(FP), SI
	MOVQ    b+8(FP), DX
	MOVQ    n+16(FP), R8
	VPXOR   Y0, Y0, Y0
	ONES
	CMPQ    R8, $8
	JL      four
	JE      eight
	MOVQ    R8, BX

rows:
	XORQ CX, CX

columns:
	DIFFERENCE(0, Y2); DIFFERENCE(1, Y3); DIFFERENCE(2, Y4); DIFFERENCE(3, Y5)
	DIFFERENCE(4, Y6); DIFFERENCE(5, Y7); DIFFERENCE(6, Y12); DIFFERENCE(7, Y13)
	HADAMARD4(Y2, Y3, Y4, Y5)
	HADAMARD4(Y6, Y7, Y12, Y13)
	ALONG_ROWS(Y2, Y3, Y4, Y5)
	ALONG_ROWS(Y6, Y7, Y12, Y13)
	LAST_BUTTERFLY(Y2, Y6); LAST_BUTTERFLY(Y3, Y7); LAST_BUTTERFLY(Y4, Y12); LAST_BUTTERFLY(Y5, Y13)
	ADDQ    $16, CX
	CMPQ    CX, R8
	JL      columns
	ADDQ    $(8*ROW), SI
	ADDQ    $(8*ROW), DX
	SUBQ    $8, BX
	JG      rows

total:
	TOTAL
	MOVL AX, ret+24(FP)
	RET

eight:
	TWO_DIFFERENCES(0, X2, Y2); TWO_DIFFERENCES(1, X3, Y3); TWO_DIFFERENCES(2, X4, Y4); TWO_DIFFERENCES(3, X5, Y5)
	SATD8
	JMP total

four:
	FOUR_ROWS(SI, X2, Y2)
	FOUR_ROWS(DX, X3, Y3)
	SATD4
	JMP total

DATA firstTap<>+0(SB)/8, $0x0100010001000100
DATA firstTap<>+8(SB)/8, $0x0908090809080908
GLOBL firstTap<>(SB), RODATA|NOPTR, $16

// POSITION splits so many times the slope in R8 into a sample and a fraction.
#define POSITION(times, sample, fraction) IMUL3Q $times, R8, sample; MOVQ sample, fraction; SARQ $5, sample; ANDQ $31, fraction

// TWO_POSITIONS is for two rows, whose taps it puts in the halves of y.
#define TWO_POSITIONS(low, high, y) \
	POSITION((low+1), AX, R9); POSITION((high+1), BX, R10); \
	VPBROADCASTQ (DX)(R9*8), y; VPBROADCASTQ (DX)(R10*8), Y8; VPBLENDD $0xf0, Y8, y, y

// TWO_RUNS loads the edge at both positions.
#define TWO_RUNS(offset, x, y) VMOVDQU (2*offset)(DI)(AX*2), x; VINSERTI128 $1, (2*offset)(DI)(BX*2), y, y

// INTERPOLATE adds to the samples in Y6 their neighbours in Y9-Y11 by the taps in Y7. Y13-Y15 pick each tap.
#define TAP(samples, pick) VPSUBW Y6, samples, samples; VPSHUFB pick, Y7, Y8; VPMULHRSW Y8, samples, samples
#define INTERPOLATE \
	TAP(Y9, Y13); TAP(Y10, Y14); TAP(Y11, Y15); VPADDW Y9, Y6, Y6; VPADDW Y11, Y10, Y10; VPADDW Y10, Y6, Y6

// TWO_MISSES is TWO_DIFFERENCES against a prediction.
#define TWO_MISSES(row, x, y) \
	TWO_POSITIONS(row, row+4, Y7); \
	TWO_RUNS(-1, X9, Y9); TWO_RUNS(0, X6, Y6); TWO_RUNS(1, X10, Y10); TWO_RUNS(2, X11, Y11); \
	INTERPOLATE; \
	VMOVDQU (row*ROW)(SI), x; VINSERTI128 $1, ((row+4)*ROW)(SI), y, y; VPSUBW Y6, y, y; VPSRAW $3, y, y

// MOVED_ON joins four samples of each half of Y2 and Y3, from some way into them.
#define MOVED_ON(samples, y) VPSRLDQ $(2*samples), Y2, y; VPSRLDQ $(2*samples), Y3, Y8; VPUNPCKLQDQ Y8, y, y

// The prediction of a block of 4 or 8 stays in registers.
TEXT ·angularSATDAVX2(SB), NOSPLIT, $0-44
	MOVQ           target+0(FP), SI
	MOVQ           edge+8(FP), DI
	ADDQ           $(2*const_EdgeStart), DI
	MOVQ           taps+16(FP), DX
	MOVQ           slope+32(FP), R8
	VPXOR          Y0, Y0, Y0
	ONES
	VBROADCASTI128 firstTap<>(SB), Y13
	SPLAT32(0x02020202, X8, Y8)
	VPADDB         Y8, Y13, Y14
	VPADDB         Y8, Y14, Y15
	CMPQ           n+24(FP), $4
	JE             four
	TWO_MISSES(0, X2, Y2); TWO_MISSES(1, X3, Y3); TWO_MISSES(2, X4, Y4); TWO_MISSES(3, X5, Y5)
	SATD8

total:
	TOTAL
	MOVL AX, ret+40(FP)
	RET

four:
	TWO_POSITIONS(0, 2, Y7)
	TWO_RUNS(-1, X2, Y2)
	TWO_POSITIONS(1, 3, Y6)
	TWO_RUNS(-1, X3, Y3)
	VPBLENDD    $0xcc, Y6, Y7, Y7
	VPUNPCKLQDQ Y3, Y2, Y9
	MOVED_ON(1, Y6); MOVED_ON(2, Y10); MOVED_ON(3, Y11)
	INTERPOLATE
	VMOVDQA     Y6, Y3
	FOUR_ROWS(SI, X2, Y2)
	SATD4
	JMP         total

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
