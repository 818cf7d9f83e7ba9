//go:build !purego

#include "textflag.h"
#include "go_asm.h"

// The twins of decoder.readStretchGo and stretch.writeGo. The size of the open word is in DX, where MULX wants it.
#define SIZE DX
#define PLACE SI
#define STATE CX
#define COUNTERS R12
#define HEIGHT R13
#define DIGITS R14

// SPLIT leaves the split by a counter in AX, and the counter after a 1 in BX. After a 0 it is ZERO_BONUS more.
#define SPLIT(counter) \
	MOVWLZX counter, BX; RORXQ $16, BX, AX; MULXQ AX, AX, AX; \
	RORXL $const_adaptShift, BX, R9; ANDL $ZERO_BONUS, R9; SUBL R9, BX
#define ZERO_BONUS (0xffff>>const_adaptShift)

#define TAKE_ZERO(counter) MOVQ AX, SIZE; ADDL $ZERO_BONUS, BX; MOVW BX, counter

// TAKE_ONE moves R8 by op: the low end up for a writer, and the rest down for a reader.
#define TAKE_ONE(op, counter) MOVW BX, counter; INCQ AX; op AX, R8; SUBQ AX, SIZE

// TAKE takes the digit whose mask is in R9, without a branch.
#define TAKE(op) \
	MOVQ SIZE, BX; MOVQ AX, SIZE; INCQ AX; SUBQ AX, BX; ANDQ R9, AX; op AX, R8; TESTQ R9, R9; CMOVQNE BX, SIZE

#define LEARN(counter) ANDNL zeroBonus<>(SB), R9, R10; ADDL R10, BX; MOVW BX, counter

DATA zeroBonus<>+0(SB)/4, $ZERO_BONUS
GLOBL zeroBonus<>(SB), RODATA|NOPTR, $4

// AT_MOST sets r to the lesser of from and a constant.
#define AT_MOST(limit, from, r) MOVL $limit, r; CMPL from, r; CMOVLLT from, r

// NEXT_WORD is the rare way of a check for a full word.
#define NEXT_WORD(label, routine, back) label: CALL routine<>(SB); JMP back

// A reader has its decoder in R15, and the rest of the word in R8.
#define CODER(field) (decoder_canvas+canvas_stream+stream_decoder+field)(R15)
#define READER(field) (decoder_reader+field)(R15)
#define SCAN(field) (decoder_canvas+canvas_scan+field)

// open is words.Decoder.Open. It overwrites AX and BX.
TEXT open<>(SB), NOSPLIT, $0
	MOVQ   CODER(const_wordNext), AX
	MOVQ   AX, BX
	ADDQ   $8, BX
	SUBQ   CODER(const_wordData+8), BX
	JG     nearEnd
	MOVQ   CODER(const_wordData), R8
	MOVQ   (R8)(AX*1), R8
	BSWAPQ R8

loaded:
	MOVQ  CODER(const_wordSpare), BX
	SHRXQ BX, R8, R8
	MOVQ  $-1, SIZE
	SHRXQ BX, SIZE, SIZE
	SHRQ  $3, BX
	ADDQ  $8, AX
	SUBQ  BX, AX
	MOVQ  AX, CODER(const_wordNext)
	RET

nearEnd:
	XORL  R8, R8
	CMPQ  BX, $8
	JGE   loaded
	SHLQ  $3, BX
	SHLXQ BX, CODER(const_wordLast), R8
	JMP   loaded

TEXT ·readStretchBMI2(SB), NOSPLIT, $0-32
	MOVQ   d+0(FP), R15
	IMUL3Q $const_quantiserBytes, READER(levelReader_quantiser), DI
	ADDQ   table+8(FP), DI
	LEAQ   const_quantiserBytes(DI), R11
	MOVQ   from+16(FP), PLACE
	MOVQ   CODER(const_wordRest), R8
	MOVQ   CODER(const_wordSize), SIZE
	MOVQ   READER(levelReader_at), STATE
	CMPQ   PLACE, to+24(FP)
	JGE    done

coefficient:
	TESTQ SIZE, SIZE
	JE    openFirst

first:
	MOVWLZX SCAN(scan_contexts)(R15)(PLACE*2), AX
	SHLL    $5, AX
	MOVQ    DI, COUNTERS
	TESTB   $8, STATE
	CMOVQNE R11, COUNTERS
	ADDQ    AX, COUNTERS
	SPLIT((COUNTERS))
	CMPQ    R8, AX
	JA      level
	TAKE_ZERO((COUNTERS))
	SHRXQ   STATE, READER(levelReader_next), STATE
	INCQ    PLACE
	CMPQ    PLACE, to+24(FP)
	JL      coefficient
	JMP     done

level:
	TAKE_ONE(SUBQ, (COUNTERS))
	JE openSecond

second:
	MOVL $1, HEIGHT
	MOVL $1, DIGITS
	SPLIT(2(COUNTERS))
	CMPQ R8, AX
	JA   taller
	TAKE_ZERO(2(COUNTERS))

evenOdds:
	TESTQ SIZE, SIZE
	JE    openEven

even:
	MOVQ SIZE, AX
	SHRQ $1, AX
	CMPQ AX, R8
	SBBQ R9, R9
	ADCL DIGITS, DIGITS
	TAKE(SUBQ)
	DECL HEIGHT
	JG   evenOdds

	// DIGITS is the level and its sign, whose mask is in R9.
	MOVL  DIGITS, AX
	ANDL  $-2, AX
	BTL   $3, STATE
	SBBL  $0, AX
	ANDL  $2, DIGITS
	SHRXQ STATE, READER(levelReader_next)(DIGITS*4), STATE
	AT_MOST(const_maxMagnitude, AX, BX)
	ADDL  BX, READER(levelReader_sum)
	MOVQ  READER(levelReader_history), R10
	ADDQ  PLACE, R10
	MOVB  BX, SCAN(scan_history)(R15)(R10*1)
	XORL  R9, AX
	SUBL  R9, AX
	SHLL  $16, AX
	ADDL  PLACE, AX
	ADDL  READER(levelReader_place), AX
	MOVQ  READER(levelReader_count), BX
	LEAQ  1(BX), R10
	MOVQ  R10, READER(levelReader_count)
	ANDL  $(const_maxListed-1), BX
	MOVL  AX, (decoder_canvas+canvas_filled)(R15)(BX*4)
	INCQ  PLACE
	CMPQ  PLACE, to+24(FP)
	JL    coefficient

done:
	MOVQ R8, CODER(const_wordRest)
	MOVQ SIZE, CODER(const_wordSize)
	MOVQ STATE, READER(levelReader_at)
	RET

taller:
	MOVL $1, R10

climb:
	INCL  HEIGHT
	TAKE_ONE(SUBQ, (COUNTERS)(R10*2))
	JE    openStep

step:
	CMPL HEIGHT, $const_maxHeight
	JE   plane
	AT_MOST(7, HEIGHT, R10)
	SPLIT((COUNTERS)(R10*2))
	CMPQ R8, AX
	JA   climb
	TAKE_ZERO((COUNTERS)(R10*2))
	TESTQ SIZE, SIZE
	JE   openPlane

plane:
	AT_MOST(9, HEIGHT, AX)
	LEAQ 12(COUNTERS)(AX*2), COUNTERS
	SPLIT((COUNTERS))
	CMPQ AX, R8
	SBBQ R9, R9
	ADCL DIGITS, DIGITS
	LEARN((COUNTERS))
	TAKE(SUBQ)
	DECL HEIGHT
	JMP  evenOdds

	NEXT_WORD(openFirst, open, first)
	NEXT_WORD(openSecond, open, second)
	NEXT_WORD(openStep, open, step)
	NEXT_WORD(openPlane, open, plane)
	NEXT_WORD(openEven, open, even)

// A writer has its words.Encoder in R11, and the low end of the word in R8.
// close is words.Encoder.Reopen. It overwrites AX and BX.
TEXT close<>(SB), NOSPLIT, $0
	MOVQ   const_wordLength(R11), BX
	NEGQ   BX
	SHLXQ  BX, R8, R8
	BSWAPQ R8
	MOVQ   $-1, SIZE
	SHRXQ  BX, SIZE, SIZE
	MOVQ   const_wordOut(R11), AX
	ADDQ   (const_wordOut+8)(R11), AX
	MOVQ   R8, (AX)
	SARQ   $3, BX
	SUBQ   BX, (const_wordOut+8)(R11)
	XORL   R8, R8
	RET

TEXT ·writeStretchBMI2(SB), NOSPLIT, $0-16
	MOVQ    r+0(FP), R15
	MOVQ    e+8(FP), R11
	MOVQ    const_wordLow(R11), R8
	MOVQ    const_wordRoom(R11), SIZE
	MOVBLZX stretch_at(R15), STATE
	MOVQ    stretch_next(R15), DI
	XORL    PLACE, PLACE

coefficient:
	MOVQ    stretch_values(R15), AX
	MOVWLSX (AX)(PLACE*2), DIGITS
	MOVQ    stretch_contexts(R15), AX
	MOVWLZX (AX)(PLACE*2), AX
	SHLL    $5, AX
	ADDQ    stretch_tables(R15), AX
	LEAQ    const_quantiserBytes(AX), COUNTERS
	TESTB   $1, STATE
	CMOVQEQ AX, COUNTERS
	SPLIT((COUNTERS))
	TESTL   DIGITS, DIGITS
	JNE     level
	TAKE_ZERO((COUNTERS))
	MOVBLZX (DI)(STATE*2), STATE

written:
	TESTQ SIZE, SIZE
	JE    closeLast

next:
	INCQ PLACE
	CMPQ PLACE, (stretch_contexts+8)(R15)
	JL   coefficient
	MOVQ R8, const_wordLow(R11)
	MOVQ SIZE, const_wordRoom(R11)
	MOVB STATE, stretch_at(R15)
	RET

level:
	MOVL    DIGITS, HEIGHT
	NEGL    HEIGHT
	CMOVLMI DIGITS, HEIGHT
	AT_MOST(const_maxMagnitude, HEIGHT, R9)
	ADDL    R9, stretch_sum(R15)
	MOVQ    stretch_magnitudes(R15), R10
	MOVB    R9, (R10)(PLACE*1)

	// DIGITS becomes the level and its sign.
	INCL    HEIGHT
	SHRL    $1, HEIGHT
	MOVL    HEIGHT, R9
	ANDL    $1, R9
	ADDQ    DI, R9
	MOVBLZX (R9)(STATE*2), STATE
	SHRL    $31, DIGITS
	LEAL    (DIGITS)(HEIGHT*2), DIGITS
	MOVL    $1, HEIGHT
	TAKE_ONE(ADDQ, (COUNTERS))
	JE      closeFirst

second:
	SPLIT(2(COUNTERS))
	CMPL DIGITS, $4
	JGE  taller
	TAKE_ZERO(2(COUNTERS))

evenOdds:
	TESTQ SIZE, SIZE
	JE    closeEven

even:
	MOVQ  SIZE, AX
	SHRQ  $1, AX
	DECL  HEIGHT
	BTL   HEIGHT, DIGITS
	SBBQ  R9, R9
	TAKE(ADDQ)
	TESTL HEIGHT, HEIGHT
	JG    evenOdds
	JMP   written

taller:
	MOVL $1, R10

climb:
	INCL HEIGHT
	TAKE_ONE(ADDQ, (COUNTERS)(R10*2))
	JE   closeStep

step:
	CMPL  HEIGHT, $const_maxHeight
	JE    plane
	AT_MOST(7, HEIGHT, R10)
	SPLIT((COUNTERS)(R10*2))
	SHRXL HEIGHT, DIGITS, R9
	CMPL  R9, $1
	JA    climb
	TAKE_ZERO((COUNTERS)(R10*2))
	TESTQ SIZE, SIZE
	JE    closePlane

plane:
	AT_MOST(9, HEIGHT, AX)
	LEAQ 12(COUNTERS)(AX*2), COUNTERS
	SPLIT((COUNTERS))
	DECL HEIGHT
	BTL  HEIGHT, DIGITS
	SBBQ R9, R9
	LEARN((COUNTERS))
	TAKE(ADDQ)
	JMP  evenOdds

	NEXT_WORD(closeFirst, close, second)
	NEXT_WORD(closeStep, close, step)
	NEXT_WORD(closePlane, close, plane)
	NEXT_WORD(closeEven, close, even)
	NEXT_WORD(closeLast, close, next)

// The twin of the loop in canvas.dequantise.
TEXT ·dequantiseBMI2(SB), NOSPLIT, $0-80
	MOVQ  dst+0(FP), DI
	MOVQ  spectrum+8(FP), R8
	MOVQ  sums+16(FP), R9
	MOVQ  values_base+24(FP), SI
	MOVQ  values_len+32(FP), CX
	MOVQ  places+48(FP), R10
	MOVQ  by+56(FP), R11
	MOVQ  steps_curve(R11), R12
	MOVQ  steps_shift(R11), R13
	MOVQ  shift+72(FP), R15
	TESTQ CX, CX
	JE    done

value:
	MOVWLZX placedValue_place(SI), AX
	LEAQ    (R10)(AX*4), R14
	MOVBLZX place_diagonal(R14), AX
	MOVLQSX (R12)(AX*4), AX
	IMULQ   steps_size(R11), AX
	SARXQ   R13, AX, AX

	// BX is the value's sign as a mask, and DX its magnitude.
	MOVWQSX placedValue_value(SI), DX
	MOVQ    DX, BX
	SARQ    $63, BX
	XORQ    BX, AX
	SUBQ    BX, AX
	XORQ    BX, DX
	SUBQ    BX, DX
	SHLQ    $4, DX
	MOVQ    outward+64(FP), BX
	ADDQ    DX, BX
	IMULQ   BX, AX
	ADDQ    $2048, AX
	SARQ    $12, AX
	MOVWQSX AX, BX
	CMPQ    AX, BX
	JNE     saturate

store:
	MOVWLZX place_index(R14), BX
	MOVW    AX, (DI)(BX*2)
	MOVBLZX place_cell(R14), BX
	AT_MOST((16*const_maxMagnitude), DX, AX)
	ADDL    (R9)(BX*4), AX
	MOVL    AX, (R9)(BX*4)
	SHRXL   R15, AX, DX
	AT_MOST(0xff, DX, AX)
	MOVB    AX, (R8)(BX*1)
	ADDQ    $placedValue__size, SI
	DECQ    CX
	JG      value

done:
	RET

saturate:
	SARQ $63, AX
	XORL $0x7fff, AX
	JMP  store
