//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// Go's assembler lacks these. Each takes the numbers of its registers, the destination first, and works on four words.
#define NEON(code, d, a, b) WORD $(code | d | a<<5 | b<<16)
#define FADD4(d, a, b) NEON(0x4e20d400, d, a, b)
#define FMUL4(d, a, b) NEON(0x6e20dc00, d, a, b)
#define FCMGT4(d, a, b) NEON(0x6ea0e400, d, a, b)
#define FCMGE4(d, a, b) NEON(0x6e20e400, d, a, b)
#define MLA4(d, a, b) NEON(0x4ea09400, d, a, b)
#define SCVTF4(d, a) NEON(0x4e21d800, d, a, 0)
#define CMGEZ4(d, a) NEON(0x6ea08800, d, a, 0)
#define UMINV4(d, a) NEON(0x6eb1a800, d, a, 0)
#define UMAXV4(d, a) NEON(0x6eb0a800, d, a, 0)

// These move a vector from and to the general register a plus R4.
#define LOAD(d, a) NEON(0x3ce06800, d, a, 4)
#define STORE(d, a) NEON(0x3ca06800, d, a, 4)

// A walk goes up each column of four samples in turn. R0 is the walks, moved on to the lane, and R4 the byte offset of the four samples in every buffer.
//
//	V0-V2    the edge functions      V3-V5    their steps upwards
//	V6       DzDx·x                  V7       y
//	V8       1.0                     V9       the ID or the step
//	V10      the columns             V11      4
//	V16-V18  E                       V19-V21  A
//	V22-V25  Z, DzDx, DzDy and X     V26      Y

#define NEXT_FIELD(v) VLD1R.P (R4)(R5), [v.S4]

// START also points R1 to the first depth, and leaves its index in R8.
#define START \
	MOVD  t+0(FP), R1; \
	MOVD  lane+8(FP), R0; \
	ADD   R0<<2, R1, R0; \
	ADD   $Tile_walks, R0; \
	MOVWU walks_First(R0), R8; \
	ADD   R8<<2, R1; \
	MOVD  R0, R4; \
	MOVD  $(4*const_stride), R5; \
	NEXT_FIELD(V16); NEXT_FIELD(V17); NEXT_FIELD(V18); \
	NEXT_FIELD(V19); NEXT_FIELD(V20); NEXT_FIELD(V21); \
	NEXT_FIELD(V3); NEXT_FIELD(V4); NEXT_FIELD(V5); \
	NEXT_FIELD(V22); NEXT_FIELD(V23); NEXT_FIELD(V24); NEXT_FIELD(V25); NEXT_FIELD(V26); \
	NEON(0x4f03f600, 8, 0, 0); /* fmov v8.4s, #1.0 */ \
	NEON(0x4f000480, 11, 0, 0); /* movi v11.4s, #4 */ \
	VMOVQ $0x100000000, $0x300000002, V10; \
	MOVWU walks_Columns(R0), R6; \
	MOVD  ZR, R5

#define COLUMN \
	VMOV  V16.B16, V0.B16; \
	VMOV  V17.B16, V1.B16; \
	VMOV  V18.B16, V2.B16; \
	MLA4(0, 19, 10); \
	MLA4(1, 20, 10); \
	MLA4(2, 21, 10); \
	SCVTF4(6, 10); \
	FADD4(6, 25, 6); \
	FMUL4(6, 6, 23); \
	VMOV  V26.B16, V7.B16; \
	LSL   $2, R5, R4; \
	MOVWU walks_Rows(R0), R7

// SAMPLE sets V12 where samples are covered, V13 to their depths, and V15 to those in the buffer.
#define SAMPLE \
	VORR  V1.B16, V0.B16, V12.B16; \
	VORR  V2.B16, V12.B16, V12.B16; \
	CMGEZ4(12, 12); \
	FMUL4(13, 24, 7); \
	FADD4(13, 13, 22); \
	FADD4(13, 13, 6); \
	LOAD(15, 1)

#define ADVANCE \
	VADD V3.S4, V0.S4, V0.S4; \
	VADD V4.S4, V1.S4, V1.S4; \
	VADD V5.S4, V2.S4, V2.S4; \
	FADD4(7, 7, 8); \
	ADD  $(4*const_TileSide), R4; \
	SUBS $1, R7; \
	BNE  row; \
	VADD V11.S4, V10.S4, V10.S4; \
	ADD  $4, R5; \
	CMP  R6, R5; \
	BLT  column; \
	RET

TEXT ·nearest(SB), NOSPLIT, $0-16
	START
	ADD   $Tile_ID, R1, R2
	ADD   $Tile_Floor, R1, R3
	MOVWU walks_ID(R0), R4
	VDUP  R4, V9.S4

column:
	COLUMN

row:
	SAMPLE
	LOAD(14, 3)
	FCMGT4(14, 13, 14)
	VAND  V14.B16, V12.B16, V12.B16
	FCMGT4(14, 15, 13)
	VAND  V14.B16, V12.B16, V12.B16
	VBIT  V12.B16, V13.B16, V15.B16
	STORE(15, 1)
	LOAD(14, 2)
	VBIT  V12.B16, V9.B16, V14.B16
	STORE(14, 2)
	ADVANCE

TEXT ·countBehind(SB), NOSPLIT, $0-28
	START
	MOVD  stencil+16(FP), R2
	ADD   R8<<2, R2
	MOVWU step+24(FP), R4
	VDUP  R4, V9.S4

column:
	COLUMN

row:
	SAMPLE
	FCMGE4(14, 13, 15)
	VAND  V14.B16, V12.B16, V12.B16
	VAND  V9.B16, V12.B16, V12.B16
	LOAD(14, 2)
	VADD  V12.S4, V14.S4, V14.S4
	STORE(14, 2)
	ADVANCE

// LIST appends those of the next four samples that show something. V7 holds their indices, R5 and R6 point to the ends of the lists,
// and V16 to V20 hold constants: a bit for each lane, 1, 4, a factor that copies a byte four times, and the bytes of a word.
#define LIST \
	FMOVQ.P 16(R1), F0; \
	VCMTST  V0.S4, V0.S4, V1.S4; \
	VAND    V16.B16, V1.B16, V1.B16; \
	VADDV   V1.S4, V1; \
	FMOVS   F1, R7; \
	AND     $15, R7, R8; \
	FMOVD   (R4)(R8<<3), F1; \
	VUXTL   V1.B8, V1.H8; \
	VUXTL   V1.H4, V1.S4; \
	VMOV    V20.B16, V2.B16; \
	MLA4(2, 1, 19); \
	VTBL    V2.B16, [V0.B16], V1.B16; \
	VTBL    V2.B16, [V7.B16], V2.B16; \
	FMOVQ   F2, (R5); \
	FMOVQ   F1, (R6); \
	ADD     R7>>4, R5; \
	ADD     R7>>4, R6; \
	VUMAX   V0.S4, V4.S4, V4.S4; \
	VSUB    V17.S4, V0.S4, V0.S4; \
	VUMIN   V0.S4, V3.S4, V3.S4; \
	VADD    V18.S4, V7.S4, V7.S4

#define SPLAT(word, v) \
	MOVD $(word), R7; \
	VDUP R7, v.S4

TEXT ·listStrip(SB), NOSPLIT, $0-32
	MOVD  l+0(FP), R0
	MOVD  id+8(FP), R1
	MOVD  left+16(FP), R2
	MOVD  rows+24(FP), R3
	MOVD  $·packing(SB), R4
	MOVD  List_Count(R0), R7
	ADD   R7<<2, R0, R5
	ADD   $List_ID, R5, R6
	ADD   R2<<2, R1
	MOVWU List_Least(R0), R7
	VDUP  R7, V3.S4
	MOVWU List_Greatest(R0), R7
	VDUP  R7, V4.S4
	VMOVQ $0x100000000, $0x300000002, V7
	VDUP  R2, V0.S4
	VADD  V0.S4, V7.S4, V7.S4
	VMOVQ $0x4200000041, $0x4800000044, V16 // above its bit, each lane counts four bytes
	SPLAT(1, V17)
	SPLAT(4, V18)
	SPLAT(0x04040404, V19)
	SPLAT(0x03020100, V20)
	SPLAT(const_TileSide-16, V21)

row:
	LIST
	LIST
	LIST
	LIST
	VADD V21.S4, V7.S4, V7.S4
	ADD  $(4*const_TileSide-64), R1
	SUBS $1, R3
	BNE  row
	UMINV4(3, 3)
	UMAXV4(4, 4)
	FMOVS F3, List_Least(R0)
	FMOVS F4, List_Greatest(R0)
	SUB   R0, R5
	LSR   $2, R5
	MOVD  R5, List_Count(R0)
	RET
