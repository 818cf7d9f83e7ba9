// ROW is the size in bytes of a row of a Block.
#define ROW 64

// SPLAT32 fills y, whose low half is x, with a 32-bit constant. It overwrites AX.
#define SPLAT32(value, x, y) \
	MOVL $value, AX; \
	VMOVD AX, x; \
	VPBROADCASTD x, y

// TRANSPOSE8 transposes the 8 x 8 words in each half of a0-a7 into b0-b7, and overwrites a0-a7.
#define TRANSPOSE8(a0, a1, a2, a3, a4, a5, a6, a7, b0, b1, b2, b3, b4, b5, b6, b7) \
	VPUNPCKLWD a1, a0, b0; VPUNPCKHWD a1, a0, b1; VPUNPCKLWD a3, a2, b2; VPUNPCKHWD a3, a2, b3; \
	VPUNPCKLWD a5, a4, b4; VPUNPCKHWD a5, a4, b5; VPUNPCKLWD a7, a6, b6; VPUNPCKHWD a7, a6, b7; \
	VPUNPCKLDQ b2, b0, a0; VPUNPCKHDQ b2, b0, a1; VPUNPCKLDQ b3, b1, a2; VPUNPCKHDQ b3, b1, a3; \
	VPUNPCKLDQ b6, b4, a4; VPUNPCKHDQ b6, b4, a5; VPUNPCKLDQ b7, b5, a6; VPUNPCKHDQ b7, b5, a7; \
	VPUNPCKLQDQ a4, a0, b0; VPUNPCKHQDQ a4, a0, b1; VPUNPCKLQDQ a5, a1, b2; VPUNPCKHQDQ a5, a1, b3; \
	VPUNPCKLQDQ a6, a2, b4; VPUNPCKHQDQ a6, a2, b5; VPUNPCKLQDQ a7, a3, b6; VPUNPCKHQDQ a7, a3, b7

#define BUTTERFLY(a, b, t) VPSUBW b, a, t; VPADDW b, a, a; VMOVDQA t, b
