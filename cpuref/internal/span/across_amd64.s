//go:build !purego

#include "go_asm.h"
#include "textflag.h"

DATA before<>+0(SB)/8, $0x0605040302010007
GLOBL before<>(SB), RODATA|NOPTR, $8

// Y0 holds the keys and Y1 those of the lanes before. BX is the number of the last run.
TEXT ·condense(SB), NOSPLIT, $0-28
	MOVQ         r+0(FP), DI
	MOVQ         keys+8(FP), SI
	MOVQ         n+16(FP), CX
	LEAQ         ·Packing(SB), R8
	LEAQ         ·ranks(SB), R9
	VPMOVZXBD    before<>(SB), Y5
	VPBROADCASTD (SI), Y4
	XORL         AX, AX
	XORL         BX, BX

loop:
	VMOVDQU      (SI)(AX*4), Y0
	VPERMD       Y0, Y5, Y2
	VPBLENDD     $1, Y4, Y2, Y1
	VMOVDQU      Y2, Y4
	VPCMPEQD     Y0, Y1, Y1
	VMOVMSKPS    Y1, DX
	XORL         $255, DX
	VPMOVZXBD    (R8)(DX*8), Y1
	VPERMD       Y0, Y1, Y0
	VMOVDQU      Y0, (runs_keys+4)(DI)(BX*4)
	VMOVD        BX, X0
	VPBROADCASTD X0, Y0
	VPMOVZXBD    (R9)(DX*8), Y1
	VPADDD       Y1, Y0, Y0
	VMOVDQU      Y0, runs_of(DI)(AX*4)
	POPCNTL      DX, DX
	ADDL         DX, BX
	ADDQ         $8, AX
	CMPQ         AX, CX
	JLT          loop
	MOVL         BX, ret+24(FP)
	VZEROUPPER
	RET

// REDUCE leaves op of all lanes of y in the first of x, its low half.
#define REDUCE(op, x, y) \
	VEXTRACTF128 $1, y, X2; \
	op           X2, x, x; \
	VPSHUFD      $0x4e, x, X2; \
	op           X2, x, x; \
	VPSHUFD      $0xb1, x, X2; \
	op           X2, x, x

TEXT ·rangeOf(SB), NOSPLIT, $0-24
	MOVQ    a+0(FP), SI
	MOVQ    n+8(FP), CX
	VMOVUPS (SI), Y0
	VMOVUPS (SI), Y1

loop:
	VMINPS -32(SI)(CX*4), Y0, Y0
	VMAXPS -32(SI)(CX*4), Y1, Y1
	SUBQ   $8, CX
	JNZ    loop
	REDUCE(VMINPS, X0, Y0)
	REDUCE(VMAXPS, X1, Y1)
	VMOVSS X0, least+16(FP)
	VMOVSS X1, greatest+20(FP)
	VZEROUPPER
	RET

TEXT ·allZero(SB), NOSPLIT, $0-17
	MOVQ  a+0(FP), SI
	MOVQ  n+8(FP), CX
	VPXOR Y0, Y0, Y0

loop:
	VPOR   -32(SI)(CX*4), Y0, Y0
	SUBQ   $8, CX
	JNZ    loop
	VPSLLD $1, Y0, Y0
	VPTEST Y0, Y0
	SETEQ  ret+16(FP)
	VZEROUPPER
	RET
