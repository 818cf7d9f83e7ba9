//go:build !purego

#include "go_asm.h"

// detail_amd64.h is the body of both functions. These registers hold throughout:
//
//	DI  the blockCoder        R8   the word: Rest or Low    R11-R13  the three rows
//	SI  the place             R9   Size                     R14      a length, and then the bits of a value
//	R15 the block's trace     R10  the next word's address

#define SIZE_ROWS(array) (blockCoder_model+model_size+array)
#define SIGN_ROWS(array) (blockCoder_model+model_sign+array)
#define ENERGY (trace_summary+summary_energy)

// ABS sets to = |from|.
#define ABS(from, to) MOVQ from, to; NEGQ to; CMOVQLT from, to

// BUCKET needs 1023 in CX and bucketTable in DX.
#define BUCKET(r) CMPQ r, CX; CMOVQHI CX, r; MOVBLZX (DX)(r*1), r

// OCTAVE needs 511 in CX.
#define OCTAVE(r) CMPQ r, CX; CMOVQHI CX, r; LEAL 1(r)(r*1), r; BSRL r, r

// WITH_SIGN gives r the sign of v, which it overwrites.
#define WITH_SIGN(r, v) SARQ $63, v; XORQ v, r; SUBQ v, r

// WEIGH puts the weight of lane CX in BX, and the split of the word in DX.
#define WEIGH \
	MOVL (R11)(CX*4), AX; ADDL (R12)(CX*4), AX; ADDL (R13)(CX*4), AX; \
	SARL $const_oddsShift, AX; ADDL $const_oddsLimit, AX; \
	CMPL AX, $(2*const_oddsLimit); JCS 4(PC); SARL $31, AX; NOTL AX; ANDL $(2*const_oddsLimit-1), AX; \
	LEAQ ·squash(SB), DX; MOVWLZX (DX)(AX*2), BX; \
	MOVQ BX, AX; SHLQ $48, AX; MULQ R9

// LEARN needs 0 in AX for a digit of 1, or 65536 for a 0, plus ROUND.
#define ROUND (1<<(const_learnShift-1))
#define LEARN \
	SUBL BX, AX; SARL $const_learnShift, AX; \
	ADDL AX, (R11)(CX*4); ADDL AX, (R12)(CX*4); ADDL AX, (R13)(CX*4)

// NARROW codes a digit at the split DX without a branch. It appends the digit to R14, and leaves its negative in AX.
#define NARROW \
	DECIDE; SBBQ AX, AX; ADCQ R14, R14; \
	SUBQ DX, R9; DECQ R9; TESTQ AX, AX; CMOVQEQ DX, R9; \
	INCQ DX; ANDQ AX, DX; ADVANCE DX, R8

#define DIGIT OPEN; WEIGH; NARROW; ANDL $-65536, AX; ADDL $(65536+ROUND), AX; LEARN

// Past the end of the data, words are 0.
#define OPEN \
	TESTQ R9, R9; JNE 8(PC); \
	XORL R8, R8; CMPQ R10, final-8(SP); JHI 3(PC); MOVQ (R10), R8; BSWAPQ R8; ADDQ $8, R10; NOTQ R9
#define DECIDE CMPQ DX, R8
#define ADVANCE SUBQ

// func readDetail(c *blockCoder, b *jpeg.Block, last, lowest *place, value, size uint64, words []byte) (newValue, newSize uint64, used int)
TEXT ·readDetail(SB), 0, $64-96
#include "detail_amd64.h"

#undef OPEN
#undef DECIDE
#undef ADVANCE
#define WRITING
#define OPEN TESTQ R9, R9; JNE 6(PC); BSWAPQ R8; MOVQ R8, (R10); ADDQ $8, R10; XORL R8, R8; NOTQ R9
#define DECIDE SHLL $1, digits-16(SP)
#define ADVANCE ADDQ

// func writeDetail(c *blockCoder, b *jpeg.Block, last, lowest *place, value, size uint64, words []byte) (newValue, newSize uint64, used int)
TEXT ·writeDetail(SB), 0, $64-96
#include "detail_amd64.h"
