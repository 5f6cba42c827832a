//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// The constant slack: 1 + 2⁻⁴⁰.
DATA slack<>+0(SB)/8, $0x3ff0000000001000
GLOBL slack<>(SB), RODATA|NOPTR, $8

// AXIS loads the ray's origin and inverse on an axis, and the offset of its front row in a node.
#define AXIS(k, origin, inverse, front) \
	VBROADCASTSD (Walker_slabs+slabs_origin+8*k)(DI), origin; \
	VBROADCASTSD (Walker_slabs+slabs_inverse+8*k)(DI), inverse; \
	MOVQ         (Walker_slabs+slabs_front+8*k)(DI), front; \
	SHLQ         $4, front

// SLAB sets entry and exit to where the ray crosses the children's two planes on an axis.
#define SLAB(origin, inverse, front, entry, exit) \
	MOVQ      front, AX; \
	XORQ      $16, AX; \
	VCVTPS2PD node_planes(DX)(front*1), entry; \
	VCVTPS2PD node_planes(DX)(AX*1), exit; \
	VSUBPD    origin, entry, entry; \
	VSUBPD    origin, exit, exit; \
	VMULPD    inverse, entry, entry; \
	VMULPD    inverse, exit, exit

// TAKE clears the lowest bit of AX, and loads that child and its entry.
#define TAKE(child, entry) \
	BSFL AX, entry; \
	BTRL entry, AX; \
	MOVQ node_children(DX)(entry*8), child; \
	MOVQ Walker_entries(DI)(entry*8), entry

// BX is the top of the stack in bytes, CX the current child and DX its node. Entries are not negative, so they
// compare as integers.
//
// func nextAVX2(w *Walker) child
TEXT ·nextAVX2(SB), NOSPLIT, $0-16
	VBROADCASTSD slack<>(SB), Y6
	MOVQ         w+0(FP), DI
	MOVQ         Walker_nodes(DI), SI
	MOVBQZX      Walker_top(DI), BX
	SHLQ         $4, BX
	AXIS(0, Y9, Y10, R8)
	AXIS(1, Y11, Y12, R9)
	AXIS(2, Y13, Y14, R10)
	VBROADCASTSD (Walker_slabs+slabs_near)(DI), Y7
	VBROADCASTSD (Walker_slabs+slabs_far)(DI), Y8

pop:
	XORL     CX, CX
	TESTQ    BX, BX
	JEQ      done
	SUBQ     $16, BX
	VMULSD   X6, X8, X0
	VUCOMISD (Walker_stack+pending_entry)(DI)(BX*1), X0
	JCS      pop
	MOVQ     Walker_stack(DI)(BX*1), CX

visit:
	TESTQ     CX, CX // the count is in the upper half
	JEQ       pop
	JGT       done
	MOVL      CX, DX
	SHLQ      $7, DX
	ADDQ      SI, DX
	SLAB(Y9, Y10, R8, Y0, Y1)
	SLAB(Y11, Y12, R9, Y2, Y3)
	SLAB(Y13, Y14, R10, Y4, Y5)
	VMAXPD    Y2, Y0, Y0
	VMINPD    Y3, Y1, Y1
	VMAXPD    Y7, Y4, Y4
	VMINPD    Y8, Y5, Y5
	VMAXPD    Y4, Y0, Y0
	VMINPD    Y5, Y1, Y1
	VMULPD    Y6, Y1, Y1
	VCMPPD    $2, Y1, Y0, Y1 // entry <= exit
	VMOVMSKPD Y1, AX
	TESTL     AX, AX
	JEQ       pop
	VMOVUPD   Y0, Walker_entries(DI)
	TAKE(CX, R11)
	MOVQ      BX, R14 // the bottom of this node's part of the stack

sibling:
	TESTL   AX, AX
	JEQ     visit
	TAKE(R12, R13)
	CMPQ    R13, R11 // keep the nearer in CX and R11, and stack the other
	MOVQ    CX, R15
	CMOVQLT R12, CX
	CMOVQLT R15, R12
	MOVQ    R11, R15
	CMOVQLT R13, R11
	CMOVQLT R15, R13
	MOVQ    BX, R15
	ADDQ    $16, BX

sink:
	CMPQ    R15, R14
	JEQ     place
	CMPQ    (Walker_stack+pending_entry-16)(DI)(R15*1), R13
	JGE     place
	VMOVUPS (Walker_stack-16)(DI)(R15*1), X0
	VMOVUPS X0, Walker_stack(DI)(R15*1)
	SUBQ    $16, R15
	JMP     sink

place:
	MOVQ R12, Walker_stack(DI)(R15*1)
	MOVQ R13, (Walker_stack+pending_entry)(DI)(R15*1)
	JMP  sibling

done:
	SHRQ $4, BX
	MOVB BX, Walker_top(DI)
	MOVL CX, ret_first+8(FP)
	SHRQ $32, CX
	MOVL CX, ret_count+12(FP)
	VZEROUPPER
	RET
