//go:build !purego

#include "textflag.h"

// With AVX-512, a table of 256 floats fits in registers.
//
//	Z4-Z7    the four texels        Z8, Z9   the ways across and up        Z16-Z31  the table

// A permutation reads 32 entries, and leaves the index in the lanes that it is masked from.
#define QUARTER(texel, a, b, c, e, d) \
	VMOVAPS   texel, d; \
	VPERMI2PS b, a, K1, d; \
	VPERMI2PS e, c, K2, d

// DECODE looks up the lowest byte of a texel, and moves the texel on to its next.
#define DECODE(texel, d) \
	VPTESTNMD.BCST bits<>+0(SB), texel, K1; \
	VPTESTMD.BCST  bits<>+0(SB), texel, K2; \
	VPTESTMD.BCST  bits<>+4(SB), texel, K3; \
	VPTESTMD.BCST  bits<>+8(SB), texel, K4; \
	QUARTER(texel, Z16, Z17, Z18, Z19, d); \
	QUARTER(texel, Z20, Z21, Z22, Z23, Z0); \
	QUARTER(texel, Z24, Z25, Z26, Z27, Z1); \
	QUARTER(texel, Z28, Z29, Z30, Z31, Z2); \
	VMOVAPS        Z0, K3, d; \
	VMOVAPS        Z2, K3, Z1; \
	VMOVAPS        Z1, K4, d; \
	VPSRLD         $8, texel, texel

DATA bits<>+0(SB)/4, $32
DATA bits<>+4(SB)/4, $64
DATA bits<>+8(SB)/4, $128
GLOBL bits<>(SB), RODATA|NOPTR, $12

// MIX sets a to a + (b - a)·t.
#define MIX(a, b, t) \
	VSUBPS a, b, b; \
	VMULPS t, b, b; \
	VADDPS b, a, a

// BLEND interpolates the next channel.
#define BLEND(k) \
	DECODE(Z4, Z10); DECODE(Z5, Z11); DECODE(Z6, Z12); DECODE(Z7, Z13); \
	MIX(Z10, Z12, Z9); \
	MIX(Z11, Z13, Z9); \
	MIX(Z10, Z11, Z8); \
	MOVQ    (8*k)(DI), DX; \
	VMOVUPS Z10, (DX)(AX*4)

#define TEXEL(k, z) \
	MOVQ    (8*k)(SI), DX; \
	VMOVUPS (DX)(AX*4), z

#define TABLE(k, a, b, c, d) \
	VMOVUPS (256*k)(R9), a; \
	VMOVUPS (256*k+64)(R9), b; \
	VMOVUPS (256*k+128)(R9), c; \
	VMOVUPS (256*k+192)(R9), d

TEXT ·blendDecodedWide(SB), NOSPLIT, $0-48
	MOVQ to+0(FP), DI
	MOVQ texels+8(FP), SI
	MOVQ x+16(FP), BX
	MOVQ y+24(FP), R8
	MOVQ colors+32(FP), R9
	MOVQ n+40(FP), CX
	XORL AX, AX
	TABLE(0, Z16, Z17, Z18, Z19)
	TABLE(1, Z20, Z21, Z22, Z23)
	TABLE(2, Z24, Z25, Z26, Z27)
	TABLE(3, Z28, Z29, Z30, Z31)

loop:
	TEXEL(0, Z4); TEXEL(1, Z5); TEXEL(2, Z6); TEXEL(3, Z7)
	VMOVUPS (BX)(AX*4), Z8
	VMOVUPS (R8)(AX*4), Z9
	BLEND(0)
	BLEND(1)
	BLEND(2)
	ADDQ    $16, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
