//go:build !purego

#include "textflag.h"
#include "loop_amd64.h"

#define BINARY_LOOP(op, label, lanes, v0) \
label: \
	VMOVUPS (SI)(AX*4), v0; \
	op      (BX)(AX*4), v0, v0; \
	STORE(label, lanes, v0)

#define BINARY(op) \
	MOVQ d+0(FP), DI; \
	MOVQ a+8(FP), SI; \
	MOVQ b+16(FP), BX; \
	MOVQ n+24(FP), CX; \
	CHOOSE_WIDTH; \
	BINARY_LOOP(op, loop, 8, Y0); \
wide: \
	BINARY_LOOP(op, wideLoop, 16, Z0)

TEXT ·Add(SB), NOSPLIT, $0-32
	BINARY(VADDPS)

TEXT ·Sub(SB), NOSPLIT, $0-32
	BINARY(VSUBPS)

TEXT ·Mul(SB), NOSPLIT, $0-32
	BINARY(VMULPS)

TEXT ·Div(SB), NOSPLIT, $0-32
	BINARY(VDIVPS)

TEXT ·Min(SB), NOSPLIT, $0-32
	BINARY(VMINPS)

TEXT ·Max(SB), NOSPLIT, $0-32
	BINARY(VMAXPS)

#define FILL(label, lanes, v0) \
	VBROADCASTSS (R8), v0; \
label: \
	STORE(label, lanes, v0)

TEXT ·Fill(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ n+16(FP), CX
	LEAQ k+8(FP), R8
	CHOOSE_WIDTH
	FILL(loop, 8, Y0)

wide:
	FILL(wideLoop, 16, Z0)

#define MUL_ADD(label, lanes, v0) \
label: \
	VMOVUPS (SI)(AX*4), v0; \
	VMULPS  (BX)(AX*4), v0, v0; \
	VADDPS  (DX)(AX*4), v0, v0; \
	STORE(label, lanes, v0)

TEXT ·MulAdd(SB), NOSPLIT, $0-40
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ c+24(FP), DX
	MOVQ n+32(FP), CX
	CHOOSE_WIDTH
	MUL_ADD(loop, 8, Y0)

wide:
	MUL_ADD(wideLoop, 16, Z0)

#define DETERMINANT(label, lanes, v0, v1) \
label: \
	VMOVUPS (SI)(AX*4), v0; \
	VMOVUPS (DX)(AX*4), v1; \
	VMULPS  (BX)(AX*4), v0, v0; \
	VMULPS  (R8)(AX*4), v1, v1; \
	VSUBPS  v1, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Determinant(SB), NOSPLIT, $0-48
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ c+24(FP), DX
	MOVQ e+32(FP), R8
	MOVQ n+40(FP), CX
	CHOOSE_WIDTH
	DETERMINANT(loop, 8, Y0, Y1)

wide:
	DETERMINANT(wideLoop, 16, Z0, Z1)

#define MIX(label, lanes, v0, v1) \
label: \
	VMOVUPS (SI)(AX*4), v1; \
	VMOVUPS (BX)(AX*4), v0; \
	VSUBPS  v1, v0, v0; \
	VMULPS  (DX)(AX*4), v0, v0; \
	VADDPS  v1, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Mix(SB), NOSPLIT, $0-40
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ t+24(FP), DX
	MOVQ n+32(FP), CX
	CHOOSE_WIDTH
	MIX(loop, 8, Y0, Y1)

wide:
	MIX(wideLoop, 16, Z0, Z1)

TEXT ·Select(SB), NOSPLIT, $0-40
	MOVQ   d+0(FP), DI
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), BX
	MOVQ   c+24(FP), DX
	MOVQ   n+32(FP), CX
	VXORPS Y2, Y2, Y2
	XORL   AX, AX

loop:
	VCMPPS    $0x11, (SI)(AX*4), Y2, Y1 // 0 < a
	VMOVUPS   (DX)(AX*4), Y0
	VBLENDVPS Y1, (BX)(AX*4), Y0, Y0
	STORE_NEXT(Y0)

#define LINEAR(label, lanes, v0, v1, v2) \
	VBROADCASTSS (R8), v1; \
	VBROADCASTSS (R9), v2; \
label: \
	VMULPS       (SI)(AX*4), v1, v0; \
	VADDPS       v2, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Linear(SB), NOSPLIT, $0-32
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+24(FP), CX
	LEAQ k+16(FP), R8
	LEAQ c+20(FP), R9
	CHOOSE_WIDTH
	LINEAR(loop, 8, Y0, Y1, Y2)

wide:
	LINEAR(wideLoop, 16, Z0, Z1, Z2)

#define CLAMP(label, lanes, v0, v1, v2) \
	VBROADCASTSS (R8), v1; \
	VBROADCASTSS (R9), v2; \
label: \
	VMOVUPS      (SI)(AX*4), v0; \
	VMAXPS       v1, v0, v0; \
	VMINPS       v2, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Clamp(SB), NOSPLIT, $0-32
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+24(FP), CX
	LEAQ lo+16(FP), R8
	LEAQ hi+20(FP), R9
	CHOOSE_WIDTH
	CLAMP(loop, 8, Y0, Y1, Y2)

wide:
	CLAMP(wideLoop, 16, Z0, Z1, Z2)

TEXT ·Step(SB), NOSPLIT, $0-32
	MOVQ         d+0(FP), DI
	MOVQ         a+8(FP), SI
	VBROADCASTSS edge+16(FP), Y1
	MOVQ         n+24(FP), CX
	SPLAT(ONE, X2, Y2)
	XORL         AX, AX

loop:
	VCMPPS $0x12, (SI)(AX*4), Y1, Y0 // edge <= a
	VANDPS Y2, Y0, Y0
	STORE_NEXT(Y0)

#define INVERSE_SQRT(label, lanes, v0, v1, v2) \
	VBROADCASTSS (R8), v1; \
	SPLAT(ONE, X14, v2); \
label: \
	VMOVUPS      (SI)(AX*4), v0; \
	VMAXPS       v1, v0, v0; \
	VSQRTPS      v0, v0; \
	VDIVPS       v0, v2, v0; \
	STORE(label, lanes, v0)

TEXT ·InverseSqrt(SB), NOSPLIT, $0-32
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+24(FP), CX
	LEAQ least+16(FP), R8
	CHOOSE_WIDTH
	INVERSE_SQRT(loop, 8, Y0, Y1, Y2)

wide:
	INVERSE_SQRT(wideLoop, 16, Z0, Z1, Z2)

#define ACCUMULATE(label, lanes, v0, v1) \
	VBROADCASTSS (R8), v1; \
label: \
	VMULPS       (SI)(AX*4), v1, v0; \
	VADDPS       (DI)(AX*4), v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Accumulate(SB), NOSPLIT, $0-32
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+24(FP), CX
	LEAQ k+16(FP), R8
	CHOOSE_WIDTH
	ACCUMULATE(loop, 8, Y0, Y1)

wide:
	ACCUMULATE(wideLoop, 16, Z0, Z1)

#define SQRT(label, lanes, v0) \
label: \
	VSQRTPS (SI)(AX*4), v0; \
	STORE(label, lanes, v0)

TEXT ·Sqrt(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	CHOOSE_WIDTH
	SQRT(loop, 8, Y0)

wide:
	SQRT(wideLoop, 16, Z0)

TEXT ·Floor(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	XORL AX, AX

loop:
	VROUNDPS $9, (SI)(AX*4), Y0
	STORE_NEXT(Y0)

TEXT ·Ceil(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	XORL AX, AX

loop:
	VROUNDPS $10, (SI)(AX*4), Y0
	STORE_NEXT(Y0)

// HORNER sets sum = sum·x + c.
#define HORNER(sum, x, c) \
	VMULPS x, sum, sum; \
	VADDPS c, sum, sum

#define POLYNOMIAL(label, term, lanes, v0, v1, v2) \
label: \
	VMOVUPS      (SI)(AX*4), v1; \
	VBROADCASTSS (BX), v0; \
	MOVL         $1, DX; \
term: \
	VBROADCASTSS (BX)(DX*4), v2; \
	HORNER(v0, v1, v2); \
	INCQ         DX; \
	CMPQ         DX, R8; \
	JLT          term; \
	STORE(label, lanes, v0)

TEXT ·Polynomial(SB), NOSPLIT, $0-48
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ coefficients_base+16(FP), BX
	MOVQ coefficients_len+24(FP), R8
	MOVQ n+40(FP), CX
	CHOOSE_WIDTH
	POLYNOMIAL(loop, term, 8, Y0, Y1, Y2)

wide:
	POLYNOMIAL(wideLoop, wideTerm, 16, Z0, Z1, Z2)

#define LOG2(label, lanes, v0, v1, v2, v3, v4, v5, v6, v7, v8, v9) \
	SPLAT(0x3f3504f3, X14, v4); /* √½ */ \
	SPLAT(ONE, X14, v5); \
	SPLAT(0x4038aa3b, X14, v6); /* 2/(k·ln 2) for k = 1, 3, 5, 7 */ \
	SPLAT(0x3f76384f, X14, v7); \
	SPLAT(0x3f13bb63, X14, v8); \
	SPLAT(0x3ed30bb1, X14, v9); \
label: \
	VMOVUPS   (SI)(AX*4), v1; \
	VPSUBD    v4, v1, v2; \
	VPSRAD    $23, v2, v2; /* the exponent */ \
	VPSLLD    $23, v2, v3; \
	VPSUBD    v3, v1, v1; /* the mantissa m */ \
	VSUBPS    v5, v1, v3; \
	VADDPS    v5, v1, v1; \
	VDIVPS    v1, v3, v1; /* t = (m - 1)/(m + 1) */ \
	VMULPS    v1, v1, v3; \
	VCVTDQ2PS v2, v2; \
	VMOVAPS   v9, v0; \
	HORNER(v0, v3, v8); \
	HORNER(v0, v3, v7); \
	HORNER(v0, v3, v6); \
	HORNER(v0, v1, v2); \
	STORE(label, lanes, v0)

TEXT ·Log2(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	CHOOSE_WIDTH
	LOG2(loop, 8, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9)

wide:
	LOG2(wideLoop, 16, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9)

#define EXP2(label, lanes, round, v0, v1, v2, v3, v4, v5, v6, v7, v8, v9, v10, v11, v12) \
	SPLAT(0xc2700000, X14, v3); /* -60 */ \
	SPLAT(0x42700000, X14, v4); /* 60 */ \
	SPLAT(HALF, X14, v5); \
	SPLAT(ONE, X14, v6); \
	SPLAT(0x3f317218, X14, v7); /* (ln 2)^k/k! for k = 1 to 6 */ \
	SPLAT(0x3e75fdf0, X14, v8); \
	SPLAT(0x3d635847, X14, v9); \
	SPLAT(0x3c1d955b, X14, v10); \
	SPLAT(0x3aaec3ff, X14, v11); \
	SPLAT(0x39218489, X14, v12); \
label: \
	VMOVUPS    (SI)(AX*4), v1; \
	VMAXPS     v3, v1, v1; \
	VMINPS     v4, v1, v1; \
	VADDPS     v5, v1, v2; \
	round      $9, v2, v2; /* the nearest whole number */ \
	VSUBPS     v2, v1, v1; /* and the rest */ \
	VMOVAPS    v12, v0; \
	HORNER(v0, v1, v11); \
	HORNER(v0, v1, v10); \
	HORNER(v0, v1, v9); \
	HORNER(v0, v1, v8); \
	HORNER(v0, v1, v7); \
	HORNER(v0, v1, v6); \
	VCVTTPS2DQ v2, v2; \
	VPSLLD     $23, v2, v2; \
	VPADDD     v2, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Exp2(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	CHOOSE_WIDTH
	EXP2(loop, 8, VROUNDPS, Y0, Y1, Y2, Y3, Y4, Y5, Y6, Y7, Y8, Y9, Y10, Y11, Y12)

wide:
	EXP2(wideLoop, 16, VRNDSCALEPS, Z0, Z1, Z2, Z3, Z4, Z5, Z6, Z7, Z8, Z9, Z10, Z11, Z12)

#define DOT(label, lanes, v0, v1, v2) \
label: \
	VMOVUPS (SI)(AX*4), v0; \
	VMOVUPS (BX)(AX*4), v1; \
	VMOVUPS (DX)(AX*4), v2; \
	VMULPS  (R8)(AX*4), v0, v0; \
	VMULPS  (R9)(AX*4), v1, v1; \
	VMULPS  (R10)(AX*4), v2, v2; \
	VADDPS  v1, v0, v0; \
	VADDPS  v2, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Dot(SB), NOSPLIT, $0-64
	MOVQ d+0(FP), DI
	MOVQ ax+8(FP), SI
	MOVQ ay+16(FP), BX
	MOVQ az+24(FP), DX
	MOVQ bx+32(FP), R8
	MOVQ by+40(FP), R9
	MOVQ bz+48(FP), R10
	MOVQ n+56(FP), CX
	CHOOSE_WIDTH
	DOT(loop, 8, Y0, Y1, Y2)

wide:
	DOT(wideLoop, 16, Z0, Z1, Z2)

#define PLANE(label, lanes, v0, v1, v2, v3, v4, v5, v6) \
	VBROADCASTSS (R8), v3; \
	VBROADCASTSS 4(R8), v4; \
	VBROADCASTSS 8(R8), v5; \
	VBROADCASTSS 12(R8), v6; \
label: \
	VMULPS       (SI)(AX*4), v3, v0; \
	VMULPS       (BX)(AX*4), v4, v1; \
	VMULPS       (DX)(AX*4), v5, v2; \
	VADDPS       v1, v0, v0; \
	VADDPS       v2, v0, v0; \
	VADDPS       v6, v0, v0; \
	STORE(label, lanes, v0)

TEXT ·Plane(SB), NOSPLIT, $0-48
	MOVQ d+0(FP), DI
	MOVQ x+8(FP), SI
	MOVQ y+16(FP), BX
	MOVQ z+24(FP), DX
	MOVQ k+32(FP), R8
	MOVQ n+40(FP), CX
	CHOOSE_WIDTH
	PLANE(loop, 8, Y0, Y1, Y2, Y3, Y4, Y5, Y6)

wide:
	PLANE(wideLoop, 16, Z0, Z1, Z2, Z3, Z4, Z5, Z6)

// CHANNEL shifts Y0 up and puts a channel in its lowest byte.
#define CHANNEL(channel) \
	VMULPS     (channel)(AX*4), Y2, Y1; \
	VADDPS     Y3, Y1, Y1; \
	VCVTTPS2DQ Y1, Y1; \
	VPSLLD     $8, Y0, Y0; \
	VPOR       Y1, Y0, Y0

TEXT ·Pack(SB), NOSPLIT, $0-48
	MOVQ d+0(FP), DI
	MOVQ red+8(FP), SI
	MOVQ green+16(FP), BX
	MOVQ blue+24(FP), R8
	MOVQ alpha+32(FP), R9
	MOVQ n+40(FP), CX
	SPLAT(0x437f0000, X2, Y2) // 255
	SPLAT(HALF, X3, Y3)
	XORL AX, AX

loop:
	VPXOR Y0, Y0, Y0
	CHANNEL(R9)
	CHANNEL(R8)
	CHANNEL(BX)
	CHANNEL(SI)
	STORE_NEXT(Y0)
