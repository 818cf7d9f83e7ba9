// The body of readDetail and writeDetail: see detail_amd64.s. It follows codeDetail and codeSign step by step.

	MOVQ    c+0(FP), DI
	MOVQ    last+16(FP), SI
	MOVQ    value+32(FP), R8
	MOVQ    size+40(FP), R9
	MOVQ    words_base+48(FP), R10
	MOVQ    words_len+56(FP), AX
	LEAQ    -8(R10)(AX*1), AX
	MOVQ    AX, final-8(SP)
	MOVQ    blockCoder_own(DI), R15
	MOVBLZX place_diagonal(SI), AX
	INCL    AX
	MOVL    AX, extent-20(SP)

coefficient:
	// The row of near and around.
	MOVBLZX place_cell(SI), CX
	MOVQ    blockCoder_above(DI), DX
	MOVL    trace_spread(DX)(CX*4), AX
	ADDL    (trace_spread-trace__size)(R15)(CX*4), AX
	ADDL    AX, AX
	ADDL    (trace_spread-trace__size)(DX)(CX*4), AX
	ADDL    (trace_spread+trace__size)(DX)(CX*4), AX
	SHRL    $17, AX
	MOVWLZX trace_spread(R15)(CX*4), BX
	LEAL    (AX)(BX*1), CX
	MOVL    CX, noise-24(SP)
	MOVL    $1023, CX
	LEAQ    ·bucketTable(SB), DX
	BUCKET(AX)
	BUCKET(BX)
	IMUL3L  $const_buckets, BX, BX
	ADDL    AX, BX
	SHLL    $6, BX
	LEAQ    SIZE_ROWS(sizeRows_nearby)(DI)(BX*1), R12

	// The row of guess and hint.
	MOVBLZX place_x(SI), AX
	MOVBLZX place_y(SI), BX
	MOVQ    blockCoder_top(DI)(AX*8), AX
	MOVQ    blockCoder_side(DI)(BX*8), BX
	IMULQ   place_fromTop(SI), AX
	IMULQ   place_fromSide(SI), BX
	LEAQ    (1<<23)(AX)(BX*1), AX
	SARQ    $24, AX
	MOVQ    AX, guess-32(SP)
	ABS(AX, BX)
	BUCKET(BX)
	MOVL    BX, guessBucket-36(SP)
	MOVBLZX place_k(SI), R11
	MOVQ    ENERGY(R15), R14
	MOVQ    R14, R13
	CMPB    blockCoder_first(DI), $0
	JNE     hinted
	MOVQ    blockCoder_previous(DI), AX
	MOVWQSX (AX)(R11*2), AX
	ABS(AX, R13)

hinted:
	BUCKET(R13)
	IMUL3L $const_buckets, BX, BX
	ADDL   BX, R13
	SHLL   $6, R13
	LEAQ   SIZE_ROWS(sizeRows_hints)(DI)(R13*1), R13

#ifdef WRITING
	// digits gets the bits under the top one, and then the sign.
	MOVQ    b+8(FP), AX
	MOVWQSX (AX)(R11*2), AX
	ABS(AX, BX)
	LEAL    1(BX)(BX*1), CX
	BSRL    CX, CX
	MOVL    CX, wanted-40(SP)
	ADDQ    AX, AX
	ADCL    BX, BX
	NEGL    CX
	SHLL    CX, BX
	MOVL    BX, digits-16(SP)
#endif

	// The row of the place, and the length to start from.
	MOVBLZX place_diagonal(SI), BX
	MOVL    extent-20(SP), AX
	SUBL    BX, AX
	MOVL    $5, BX
	CMPL    AX, BX
	CMOVLHI BX, AX
	XORL    CX, CX
	TESTQ   R14, R14
	JNE     placed
	XORL    AX, AX
	CMPQ    SI, lowest+24(FP)
	SETEQ   CX

placed:
	LEAL (R11)(R11*2), R11
	LEAL (AX)(R11*2), R11
	SHLL $6, R11
	LEAQ SIZE_ROWS(sizeRows_place)(DI)(R11*1), R11
	MOVL CX, R14

longer:
	OPEN
	WEIGH
#ifdef WRITING
	CMPL R14, wanted-40(SP)
	JEQ  ended
#else
	CMPQ R8, DX
	JLS  ended
#endif
	INCQ    DX
	SUBQ    DX, R9
	ADVANCE DX, R8
	MOVL    $ROUND, AX
	LEARN
	CMPL    CX, $const_tallLane
	ADCL    $0, CX
	INCL    R14
	CMPL    R14, $const_maxLength
	JCS     longer
	JMP     lower

ended:
	MOVQ  DX, R9
	MOVL  $(65536+ROUND), AX
	LEARN
	TESTL R14, R14
	JEQ   next

lower:
	MOVL    R14, length-44(SP)
	CMPL    R14, $2
	JCS     sign
	LEAL    (const_secondLane-2)(R14), CX
	MOVL    $(const_thirdLane-1), AX
	CMPL    CX, AX
	CMOVLHI AX, CX
	MOVL    $1, R14
	DIGIT
	MOVL    length-44(SP), AX
	SUBL    $3, AX
	JCS     sign
	MOVL    AX, plain-48(SP)
	MOVL    $(const_thirdLane+1), CX
	CMPL    AX, $1
	SBBL    $0, CX
	DIGIT

bypass:
	DECL plain-48(SP)
	JMI  sign
	OPEN
	MOVQ R9, DX
	SHRQ $1, DX
	NARROW
	JMP  bypass

sign:
	// The row of the guess.
	MOVL    guessBucket-36(SP), BX
	MOVQ    guess-32(SP), AX
	WITH_SIGN(BX, AX)
	MOVBLZX place_inner(SI), AX
	IMUL3L  $const_signed, AX, AX
	LEAL    (const_buckets-1)(AX)(BX*1), BX
	IMUL3L  $const_coarse, BX, BX
	MOVL    noise-24(SP), AX
	MOVL    $511, CX
	OCTAVE(AX)
	ADDL    AX, BX
	SHLL    $6, BX
	LEAQ    SIGN_ROWS(signRows_guess)(DI)(BX*1), R11

	// The row of the signs nearby.
	MOVBLZX place_cell(SI), DX
	MOVBLZX (trace_signs+2*const_gridStride)(R15)(DX*1), AX
	MOVBLZX (trace_signs+2)(R15)(DX*1), BX
	LEAL    (AX)(AX*2), AX
	ADDL    BX, AX
	MOVBLZX (trace_signs+const_gridStride+1)(R15)(DX*1), BX
	LEAL    (AX)(AX*2), AX
	ADDL    BX, AX
	MOVBLZX (trace_signs+const_gridStride)(R15)(DX*1), BX
	LEAL    (AX)(AX*2), AX
	ADDL    BX, AX
	MOVBLZX (trace_signs+1)(R15)(DX*1), BX
	LEAL    (AX)(AX*2), AX
	ADDL    BX, AX
	SHLL    $6, AX
	LEAQ    SIGN_ROWS(signRows_pattern)(DI)(AX*1), R12

	// The row of the blocks beside, or of the previous component.
	MOVBLZX place_k(SI), R13
	MOVQ    blockCoder_previous(DI), AX
	MOVWQSX (AX)(R13*2), AX
	MOVQ    AX, previous-56(SP)
	TESTQ   AX, AX
	JNE     leaning
	MOVQ    blockCoder_above(DI), AX
	MOVBLZX trace_signs(AX)(DX*1), AX
	MOVBLZX (trace_signs-trace__size)(R15)(DX*1), BX
	LEAL    (AX)(AX*2), AX
	LEAL    (R13)(R13*8), R13
	ADDL    BX, AX
	ADDL    AX, R13
	SHLL    $6, R13
	LEAQ    SIGN_ROWS(signRows_sides)(DI)(R13*1), R13
	JMP     signed

leaning:
	ABS(AX, R13)
	OCTAVE(R13)
	WITH_SIGN(R13, AX)
	MOVQ   blockCoder_agreement(DI), AX
	SARQ   $4, AX
	ABS(AX, BX)
	OCTAVE(BX)
	WITH_SIGN(BX, AX)
	IMUL3L $const_leaning, R13, R13
	LEAL   ((const_coarse-1)*(const_leaning+1))(R13)(BX*1), R13
	SHLL   $6, R13
	LEAQ   SIGN_ROWS(signRows_previous)(DI)(R13*1), R13

signed:
	MOVL    length-44(SP), CX
	MOVL    $5, AX
	CMPL    CX, AX
	CMOVLHI AX, CX
	DECL    CX
	DIGIT

	// R14 becomes the magnitude, and R11 the coefficient.
	SHRL    $1, R14
	SBBL    AX, AX
	MOVL    R14, R11
	XORL    AX, R11
	SUBL    AX, R11
	MOVWQSX R11, R11
	MOVBLZX place_k(SI), CX
	MOVQ    b+8(FP), AX
	MOVW    R11, (AX)(CX*2)
	MOVBLZX place_cell(SI), CX
	MOVQ    R11, AX
	SHRQ    $63, AX
	INCL    AX
	MOVB    AX, trace_signs(R15)(CX*1)
	MOVQ    previous-56(SP), AX
	TESTQ   AX, AX
	JEQ     spread
	XORQ    R11, AX
	SARQ    $63, AX
	XORQ    $256, AX
	SUBQ    blockCoder_agreement(DI), AX
	SARQ    $3, AX
	ADDQ    AX, blockCoder_agreement(DI)

spread:
	MOVL    $255, AX
	CMPL    R14, AX
	CMOVLHI AX, R14
	ADDQ    R14, ENERGY(R15)
	LEAQ    trace_spread(R15)(CX*4), CX
	MOVL    R14, AX
	SHLL    $16, AX
	LEAL    (R14)(R14*1), BX
	LEAL    (AX)(BX*1), DX
	ADDL    R14, DX
	ADDL    DX, -4(CX)
	ADDL    DX, (-4*const_gridStride)(CX)
	ADDL    BX, (-4*const_gridStride-4)(CX)
	ADDL    BX, (-4*const_gridStride+4)(CX)
	ADDL    BX, (4*const_gridStride-4)(CX)
	ADDL    R14, -8(CX)
	ADDL    R14, (-8*const_gridStride)(CX)
	ADDL    AX, 4(CX)
	ADDL    AX, (4*const_gridStride)(CX)
	SHLL    $2, AX
	ADDL    AX, (CX)

	// Carry it to the borders.
	IMULQ   place_step(SI), R11
	MOVBLZX place_x(SI), CX
	MOVBLZX place_y(SI), DX
	LEAQ    ·reach(SB), R12
	MOVQ    (R12)(DX*8), AX
	MOVQ    (R12)(CX*8), BX
	IMULQ   R11, AX
	IMULQ   R11, BX
	SUBQ    AX, blockCoder_top(DI)(CX*8)
	SUBQ    BX, blockCoder_side(DI)(DX*8)
	MOVQ    AX, R12
	NEGQ    R12
	TESTB   $1, DX
	CMOVQNE R12, AX
	MOVQ    BX, R12
	NEGQ    R12
	TESTB   $1, CX
	CMOVQNE R12, BX
	ADDQ    AX, trace_bottom(R15)(CX*8)
	ADDQ    BX, trace_right(R15)(DX*8)

next:
	SUBQ $place__size, SI
	CMPB place_k(SI), $0
	JNE  coefficient

#ifdef WRITING
	OPEN // the encoder never leaves a word full
#endif
	MOVQ R8, newValue+72(FP)
	MOVQ R9, newSize+80(FP)
	SUBQ words_base+48(FP), R10
	MOVQ R10, used+88(FP)
	RET
