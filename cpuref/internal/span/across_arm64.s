//go:build !purego

#include "textflag.h"

TEXT ·rangeOf(SB), NOSPLIT, $0-24
	MOVD  a+0(FP), R0
	MOVD  n+8(FP), R1
	FMOVQ (R0), F0
	FMOVQ (R0), F1

loop:
	FLDPQ.P 32(R0), (F2, F3)
	WORD    $0x4ea3f444      // fmin v4.4s, v2.4s, v3.4s
	WORD    $0x4e23f445      // fmax v5.4s, v2.4s, v3.4s
	WORD    $0x4ea4f400      // fmin v0.4s, v0.4s, v4.4s
	WORD    $0x4e25f421      // fmax v1.4s, v1.4s, v5.4s
	SUBS    $8, R1
	BNE     loop
	WORD    $0x6eb0f800      // fminv s0, v0.4s
	WORD    $0x6e30f821      // fmaxv s1, v1.4s
	FMOVS   F0, least+16(FP)
	FMOVS   F1, greatest+20(FP)
	RET

TEXT ·allZero(SB), NOSPLIT, $0-17
	MOVD a+0(FP), R0
	MOVD n+8(FP), R1
	VEOR V0.B16, V0.B16, V0.B16

loop:
	FLDPQ.P 32(R0), (F2, F3)
	VORR    V2.B16, V0.B16, V0.B16
	VORR    V3.B16, V0.B16, V0.B16
	SUBS    $8, R1
	BNE     loop
	VMOV    V0.D[0], R0
	VMOV    V0.D[1], R1
	ORR     R1, R0
	TST     $0x7fffffff7fffffff, R0
	CSET    EQ, R0
	MOVB    R0, ret+16(FP)
	RET
