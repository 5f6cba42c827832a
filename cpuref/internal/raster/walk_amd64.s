//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA ramp<>+0(SB)/8, $0x0000000100000000
DATA ramp<>+8(SB)/8, $0x0000000300000002
DATA ramp<>+16(SB)/8, $0x0000000500000004
DATA ramp<>+24(SB)/8, $0x0000000700000006
GLOBL ramp<>(SB), RODATA|NOPTR, $32

// A walk goes up each column of eight samples in turn. BX is the walks, moved on to the lane, and AX the byte offset of the eight
// samples in every buffer.
//
//	Y0-Y2  the edge functions        Y3-Y5  their steps upwards
//	Y6     DzDx·x                    Y7     y
//	Y8     Z                         Y9     DzDy
//	Y10    1.0                       Y11    the ID or the step

// START also points DI to the first depth, and leaves its index in R8.
#define START \
	MOVQ         t+0(FP), DI; \
	MOVQ         lane+8(FP), BX; \
	LEAQ         Tile_walks(DI)(BX*4), BX; \
	MOVL         walks_First(BX), R8; \
	LEAQ         Tile_Depth(DI)(R8*4), DI; \
	VPBROADCASTD (walks_B+0)(BX), Y3; \
	VPBROADCASTD (walks_B+4*const_stride)(BX), Y4; \
	VPBROADCASTD (walks_B+8*const_stride)(BX), Y5; \
	VBROADCASTSS walks_Z(BX), Y8; \
	VBROADCASTSS walks_DzDy(BX), Y9; \
	MOVL         $0x3f800000, AX; \
	VMOVD        AX, X10; \
	VPBROADCASTD X10, Y10; \
	XORL         R9, R9

// EDGE sets y to an edge function at the columns in Y12.
#define EDGE(offset, y) \
	VPBROADCASTD (walks_A+offset)(BX), y; \
	VPBROADCASTD (walks_E+offset)(BX), Y13; \
	VPMULLD      Y12, y, y; \
	VPADDD       Y13, y, y

// COLUMN starts at the bottom of the columns from R9.
#define COLUMN \
	VMOVD        R9, X12; \
	VPBROADCASTD X12, Y12; \
	VPADDD       ramp<>(SB), Y12, Y12; \
	EDGE(0, Y0); \
	EDGE(4*const_stride, Y1); \
	EDGE(8*const_stride, Y2); \
	VCVTDQ2PS    Y12, Y12; \
	VBROADCASTSS walks_X(BX), Y6; \
	VBROADCASTSS walks_DzDx(BX), Y13; \
	VADDPS       Y12, Y6, Y6; \
	VMULPS       Y13, Y6, Y6; \
	VBROADCASTSS walks_Y(BX), Y7; \
	LEAQ         (R9*4), AX; \
	MOVL         walks_Rows(BX), CX

// SAMPLE sets the sign bits of Y12 where samples are not covered, and Y13 to their depths.
#define SAMPLE \
	VPOR   Y1, Y0, Y12; \
	VPOR   Y2, Y12, Y12; \
	VMULPS Y7, Y9, Y13; \
	VADDPS Y8, Y13, Y13; \
	VADDPS Y6, Y13, Y13

#define ADVANCE \
	VPADDD Y3, Y0, Y0; \
	VPADDD Y4, Y1, Y1; \
	VPADDD Y5, Y2, Y2; \
	VADDPS Y10, Y7, Y7; \
	ADDQ   $(4*const_TileSide), AX; \
	DECL   CX; \
	JNZ    row; \
	ADDL   $8, R9; \
	CMPL   R9, walks_Columns(BX); \
	JLT    column; \
	VZEROUPPER; \
	RET

TEXT ·nearest(SB), NOSPLIT, $0-16
	START
	LEAQ         Tile_ID(DI), SI
	LEAQ         Tile_Floor(DI), DX
	VPBROADCASTD walks_ID(BX), Y11

column:
	COLUMN

row:
	SAMPLE
	VCMPPS    $0x1e, (DX)(AX*1), Y13, Y14 // z > floor
	VANDNPS   Y14, Y12, Y12
	VMOVUPS   (DI)(AX*1), Y15
	VCMPPS    $0x11, Y15, Y13, Y14        // z < depth
	VANDPS    Y14, Y12, Y12
	VBLENDVPS Y12, Y13, Y15, Y15
	VMOVUPS   Y15, (DI)(AX*1)
	VMOVUPS   (SI)(AX*1), Y14
	VBLENDVPS Y12, Y11, Y14, Y14
	VMOVUPS   Y14, (SI)(AX*1)
	ADVANCE

TEXT ·countBehind(SB), NOSPLIT, $0-28
	START
	MOVQ         stencil+16(FP), SI
	LEAQ         (SI)(R8*4), SI
	VBROADCASTSS step+24(FP), Y11

column:
	COLUMN

row:
	SAMPLE
	VCMPPS  $0x1d, (DI)(AX*1), Y13, Y14 // z >= depth
	VANDNPS Y14, Y12, Y12
	VPSRAD  $31, Y12, Y12
	VPAND   Y11, Y12, Y12
	VPADDD  (SI)(AX*1), Y12, Y12
	VMOVDQU Y12, (SI)(AX*1)
	ADVANCE

// LIST appends those of the eight samples from index AX + first that show something. Y15 is 0 and Y14 is -1.
#define LIST(first) \
	VMOVDQU      (4*first)(SI)(AX*4), Y0; \
	VPCMPEQD     Y15, Y0, Y1; \
	VMOVMSKPS    Y1, DX; \
	XORL         $255, DX; \
	VPMOVZXBD    (R8)(DX*8), Y1; \
	VPERMD       Y0, Y1, Y2; \
	VMOVDQU      Y2, List_ID(DI)(BX*4); \
	LEAQ         first(AX), R9; \
	VMOVD        R9, X2; \
	VPBROADCASTD X2, Y2; \
	VPADDD       Y1, Y2, Y2; \
	VMOVDQU      Y2, List_At(DI)(BX*4); \
	POPCNTL      DX, DX; \
	ADDQ         DX, BX; \
	VPMAXUD      Y0, Y4, Y4; \
	VPADDD       Y14, Y0, Y0; \
	VPMINUD      Y0, Y3, Y3

// REDUCE leaves op of all lanes of y in the first of x, its low half.
#define REDUCE(op, x, y) \
	VEXTRACTI128 $1, y, X0; \
	op           X0, x, x; \
	VPSHUFD      $0x4e, x, X0; \
	op           X0, x, x; \
	VPSHUFD      $0xb1, x, X0; \
	op           X0, x, x

TEXT ·listStrip(SB), NOSPLIT, $0-32
	MOVQ         l+0(FP), DI
	MOVQ         id+8(FP), SI
	MOVQ         left+16(FP), AX
	MOVQ         rows+24(FP), CX
	MOVQ         List_Count(DI), BX
	LEAQ         ·packing(SB), R8
	VPBROADCASTD List_Least(DI), Y3
	VPBROADCASTD List_Greatest(DI), Y4
	VPXOR        Y15, Y15, Y15
	VPCMPEQD     Y14, Y14, Y14

row:
	LIST(0)
	LIST(8)
	ADDQ $const_TileSide, AX
	DECQ CX
	JNZ  row
	REDUCE(VPMINUD, X3, Y3)
	REDUCE(VPMAXUD, X4, Y4)
	VMOVD X3, List_Least(DI)
	VMOVD X4, List_Greatest(DI)
	MOVQ  BX, List_Count(DI)
	VZEROUPPER
	RET
