//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// SLAB narrows the entries in Y0 and the exits in Y1 by the two planes of an axis.
#define SLAB(axis) \
	MOVQ         (slabs_front+8*axis)(SI), AX; \
	SHLQ         $4, AX; \
	VCVTPS2PD    node_planes(DI)(AX*1), Y2; \
	XORQ         $16, AX; \
	VCVTPS2PD    node_planes(DI)(AX*1), Y3; \
	VBROADCASTSD (slabs_origin+8*axis)(SI), Y4; \
	VBROADCASTSD (slabs_inverse+8*axis)(SI), Y5; \
	VSUBPD       Y4, Y2, Y2; \
	VSUBPD       Y4, Y3, Y3; \
	VMULPD       Y5, Y2, Y2; \
	VMULPD       Y5, Y3, Y3; \
	VMAXPD       Y0, Y2, Y0; \
	VMINPD       Y1, Y3, Y1

// The constant slack: 1 + 2⁻⁴⁰.
DATA slack<>+0(SB)/8, $0x3ff0000000001000
GLOBL slack<>(SB), RODATA|NOPTR, $8

// func crossBoxesAVX2(n *node, s *slabs, entries *[4]float64) uint
TEXT ·crossBoxesAVX2(SB), NOSPLIT, $0-32
	MOVQ         n+0(FP), DI
	MOVQ         s+8(FP), SI
	MOVQ         entries+16(FP), DX
	VBROADCASTSD slabs_near(SI), Y0
	VBROADCASTSD slabs_far(SI), Y1
	SLAB(0)
	SLAB(1)
	SLAB(2)
	VMOVUPD      Y0, (DX)
	VBROADCASTSD slack<>(SB), Y2
	VMULPD       Y2, Y1, Y1
	VCMPPD       $2, Y1, Y0, Y0 // entry <= exit
	VMOVMSKPD    Y0, AX
	MOVQ         AX, ret+24(FP)
	VZEROUPPER
	RET
