//go:build !purego

#include "textflag.h"
#include "loop_amd64.h"

#define ONE 0x3f800000
#define HALF 0x3f000000

#define BINARY(op) \
	MOVQ    d+0(FP), DI; \
	MOVQ    a+8(FP), SI; \
	MOVQ    b+16(FP), BX; \
	MOVQ    n+24(FP), CX; \
	XORL    AX, AX; \
loop: \
	VMOVUPS (SI)(AX*4), Y0; \
	op      (BX)(AX*4), Y0, Y0; \
	STORE_NEXT(Y0)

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

TEXT ·Fill(SB), NOSPLIT, $0-24
	MOVQ         d+0(FP), DI
	VBROADCASTSS k+8(FP), Y0
	MOVQ         n+16(FP), CX
	XORL         AX, AX

loop:
	STORE_NEXT(Y0)

TEXT ·MulAdd(SB), NOSPLIT, $0-40
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ c+24(FP), DX
	MOVQ n+32(FP), CX
	XORL AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VMULPS  (BX)(AX*4), Y0, Y0
	VADDPS  (DX)(AX*4), Y0, Y0
	STORE_NEXT(Y0)

TEXT ·Determinant(SB), NOSPLIT, $0-48
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ c+24(FP), DX
	MOVQ e+32(FP), R8
	MOVQ n+40(FP), CX
	XORL AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VMOVUPS (DX)(AX*4), Y1
	VMULPS  (BX)(AX*4), Y0, Y0
	VMULPS  (R8)(AX*4), Y1, Y1
	VSUBPS  Y1, Y0, Y0
	STORE_NEXT(Y0)

TEXT ·Mix(SB), NOSPLIT, $0-40
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), BX
	MOVQ t+24(FP), DX
	MOVQ n+32(FP), CX
	XORL AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y1
	VMOVUPS (BX)(AX*4), Y0
	VSUBPS  Y1, Y0, Y0
	VMULPS  (DX)(AX*4), Y0, Y0
	VADDPS  Y1, Y0, Y0
	STORE_NEXT(Y0)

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

TEXT ·Linear(SB), NOSPLIT, $0-32
	MOVQ         d+0(FP), DI
	MOVQ         a+8(FP), SI
	VBROADCASTSS k+16(FP), Y1
	VBROADCASTSS c+20(FP), Y2
	MOVQ         n+24(FP), CX
	XORL         AX, AX

loop:
	VMULPS (SI)(AX*4), Y1, Y0
	VADDPS Y2, Y0, Y0
	STORE_NEXT(Y0)

TEXT ·Clamp(SB), NOSPLIT, $0-32
	MOVQ         d+0(FP), DI
	MOVQ         a+8(FP), SI
	VBROADCASTSS lo+16(FP), Y1
	VBROADCASTSS hi+20(FP), Y2
	MOVQ         n+24(FP), CX
	XORL         AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VMAXPS  Y1, Y0, Y0
	VMINPS  Y2, Y0, Y0
	STORE_NEXT(Y0)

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

TEXT ·InverseSqrt(SB), NOSPLIT, $0-32
	MOVQ         d+0(FP), DI
	MOVQ         a+8(FP), SI
	VBROADCASTSS least+16(FP), Y1
	MOVQ         n+24(FP), CX
	SPLAT(ONE, X2, Y2)
	XORL         AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VMAXPS  Y1, Y0, Y0
	VSQRTPS Y0, Y0
	VDIVPS  Y0, Y2, Y0
	STORE_NEXT(Y0)

TEXT ·Accumulate(SB), NOSPLIT, $0-32
	MOVQ         d+0(FP), DI
	MOVQ         a+8(FP), SI
	VBROADCASTSS k+16(FP), Y1
	MOVQ         n+24(FP), CX
	XORL         AX, AX

loop:
	VMULPS (SI)(AX*4), Y1, Y0
	VADDPS (DI)(AX*4), Y0, Y0
	STORE_NEXT(Y0)

TEXT ·Sqrt(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	XORL AX, AX

loop:
	VSQRTPS (SI)(AX*4), Y0
	STORE_NEXT(Y0)

TEXT ·Floor(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	XORL AX, AX

loop:
	VROUNDPS $9, (SI)(AX*4), Y0
	STORE_NEXT(Y0)

// HORNER sets Y0 = Y0·x + c.
#define HORNER(x, c) \
	VMULPS x, Y0, Y0; \
	VADDPS c, Y0, Y0

TEXT ·Polynomial(SB), NOSPLIT, $0-48
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ coefficients_base+16(FP), BX
	MOVQ coefficients_len+24(FP), R8
	MOVQ n+40(FP), CX
	XORL AX, AX

loop:
	VMOVUPS      (SI)(AX*4), Y1
	VBROADCASTSS (BX), Y0
	MOVL         $1, DX

term:
	VBROADCASTSS (BX)(DX*4), Y2
	HORNER(Y1, Y2)
	INCQ         DX
	CMPQ         DX, R8
	JLT          term
	STORE_NEXT(Y0)

TEXT ·Log2(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	SPLAT(0x3f3504f3, X8, Y8)   // √½
	SPLAT(ONE, X9, Y9)
	SPLAT(0x4038aa3b, X10, Y10) // 2/(k·ln 2) for k = 1, 3, 5, 7
	SPLAT(0x3f76384f, X11, Y11)
	SPLAT(0x3f13bb63, X12, Y12)
	SPLAT(0x3ed30bb1, X13, Y13)
	XORL AX, AX

loop:
	VMOVUPS   (SI)(AX*4), Y1
	VPSUBD    Y8, Y1, Y2
	VPSRAD    $23, Y2, Y2    // the exponent
	VPSLLD    $23, Y2, Y3
	VPSUBD    Y3, Y1, Y1     // the mantissa m
	VSUBPS    Y9, Y1, Y3
	VADDPS    Y9, Y1, Y1
	VDIVPS    Y1, Y3, Y1     // t = (m - 1)/(m + 1)
	VMULPS    Y1, Y1, Y3
	VCVTDQ2PS Y2, Y2
	VMOVAPS   Y13, Y0
	HORNER(Y3, Y12)
	HORNER(Y3, Y11)
	HORNER(Y3, Y10)
	HORNER(Y1, Y2)
	STORE_NEXT(Y0)

TEXT ·Exp2(SB), NOSPLIT, $0-24
	MOVQ d+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ n+16(FP), CX
	SPLAT(0xc2700000, X4, Y4)   // -60
	SPLAT(0x42700000, X5, Y5)   // 60
	SPLAT(HALF, X6, Y6)
	SPLAT(ONE, X7, Y7)
	SPLAT(0x3f317218, X8, Y8)   // (ln 2)^k/k! for k = 1 to 6
	SPLAT(0x3e75fdf0, X9, Y9)
	SPLAT(0x3d635847, X10, Y10)
	SPLAT(0x3c1d955b, X11, Y11)
	SPLAT(0x3aaec3ff, X12, Y12)
	SPLAT(0x39218489, X13, Y13)
	XORL AX, AX

loop:
	VMOVUPS    (SI)(AX*4), Y1
	VMAXPS     Y4, Y1, Y1
	VMINPS     Y5, Y1, Y1
	VADDPS     Y6, Y1, Y2
	VROUNDPS   $9, Y2, Y2     // the nearest whole number
	VSUBPS     Y2, Y1, Y1     // and the rest
	VMOVAPS    Y13, Y0
	HORNER(Y1, Y12)
	HORNER(Y1, Y11)
	HORNER(Y1, Y10)
	HORNER(Y1, Y9)
	HORNER(Y1, Y8)
	HORNER(Y1, Y7)
	VCVTTPS2DQ Y2, Y2
	VPSLLD     $23, Y2, Y2
	VPADDD     Y2, Y0, Y0
	STORE_NEXT(Y0)

TEXT ·Dot(SB), NOSPLIT, $0-64
	MOVQ d+0(FP), DI
	MOVQ ax+8(FP), SI
	MOVQ ay+16(FP), BX
	MOVQ az+24(FP), DX
	MOVQ bx+32(FP), R8
	MOVQ by+40(FP), R9
	MOVQ bz+48(FP), R10
	MOVQ n+56(FP), CX
	XORL AX, AX

loop:
	VMOVUPS (SI)(AX*4), Y0
	VMOVUPS (BX)(AX*4), Y1
	VMOVUPS (DX)(AX*4), Y2
	VMULPS  (R8)(AX*4), Y0, Y0
	VMULPS  (R9)(AX*4), Y1, Y1
	VMULPS  (R10)(AX*4), Y2, Y2
	VADDPS  Y1, Y0, Y0
	VADDPS  Y2, Y0, Y0
	STORE_NEXT(Y0)

TEXT ·Plane(SB), NOSPLIT, $0-48
	MOVQ         d+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         y+16(FP), BX
	MOVQ         z+24(FP), DX
	MOVQ         k+32(FP), R8
	MOVQ         n+40(FP), CX
	VBROADCASTSS (R8), Y4
	VBROADCASTSS 4(R8), Y5
	VBROADCASTSS 8(R8), Y6
	VBROADCASTSS 12(R8), Y7
	XORL         AX, AX

loop:
	VMULPS (SI)(AX*4), Y4, Y0
	VMULPS (BX)(AX*4), Y5, Y1
	VMULPS (DX)(AX*4), Y6, Y2
	VADDPS Y1, Y0, Y0
	VADDPS Y2, Y0, Y0
	VADDPS Y7, Y0, Y0
	STORE_NEXT(Y0)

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
