// Go's assembler puts the destination last and reverses the sources: VSUBPS b, a, d sets d = a - b.
// In every function DI is the destination, AX the offset in floats, and CX the length.

#define NEXT \
	ADDQ $8, AX; \
	CMPQ AX, CX; \
	JLT  loop; \
	VZEROUPPER; \
	RET

#define STORE_NEXT(y) \
	VMOVUPS y, (DI)(AX*4); \
	NEXT

// SPLAT sets all lanes of y, whose low half is x, to 32 bits.
#define SPLAT(bits, x, y) \
	MOVL         $bits, DX; \
	VMOVD        DX, x; \
	VPBROADCASTD x, y
