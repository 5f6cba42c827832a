package main

// An operation is named by the type of its operands and what Go calls it.
type operation string

// recipe says how each target does an operation. The operands are a, b and c, the result is d, t is a spare register and # a
// constant. An operand in capitals may lie in memory, and xa is the lower half of a. "d=a" starts with the result in a's register.
//
// Eight lanes take two NEON registers, a0 and a1. An instruction that names no half is done for both.
type recipe struct {
	portable, avx2, neon string
	// avx512 is empty if it is the same as avx2.
	avx512 string
}

func arithmetic(portable, avx2, neon string) recipe {
	return recipe{portable: portable, avx2: avx2 + " B, a, d", neon: neon + " d, a, b"}
}

func rounding(function, mode, neon string) recipe {
	return recipe{"float32(math." + function + "(float64(a)))", "VROUNDPS $" + mode + ", A, d", neon + " d, a", "VRNDSCALEPS $" + mode + ", A, d"}
}

func comparison(portable, avx2, neon string) recipe {
	return recipe{portable, avx2 + ", d", neon, avx2 + ", K1; VPMOVM2D K1, d"}
}

// A shift of NEON reads only the lowest byte of its count.
const (
	atMost32 = "movi32 t; umin t, t, b; "
	// The NaN that arm64 makes has no sign, and it prefers an operand that signals. That is mended on the rare path.
	mendNaN = "d=a; fmax t0, d0, d1; fmaxv t0, t0; FCMPS Ft0, Ft0; BVC done; " +
		"fcmeq t, d, d; not t, t; shl t, t, 22; orr d, d, t; fcmeq t, c, c; bif d, c, t; fcmeq t, b, b; bif d, b, t; " +
		"fcmeq t, d, d; not t, t; ushr t, t, 31; shl t, t, 22; orr d, d, t; done:"
)

// recipes is the table of all that a kernel can do. Signed and unsigned words share the rows of "word", and so do masks.
var recipes = map[operation]recipe{
	"float32 +":           arithmetic("a + b", "VADDPS", "fadd"),
	"float32 -":           arithmetic("a - b", "VSUBPS", "fsub"),
	"float32 *":           arithmetic("float32(a * b)", "VMULPS", "fmul"),
	"float32 /":           arithmetic("float32(a / b)", "VDIVPS", "fdiv"),
	"float32 lesser":      {portable: "simd.Choose(a < b, a, b)", avx2: "VMINPS B, a, d", neon: "fcmgt d, b, a; bsl d, a, b"},
	"float32 greater":     {portable: "simd.Choose(a > b, a, b)", avx2: "VMAXPS B, a, d", neon: "fcmgt d, a, b; bsl d, a, b"},
	"float32 Sqrt":        {portable: "float32(math.Sqrt(float64(a)))", avx2: "VSQRTPS A, d", neon: "fsqrt d, a"},
	"float32 RoundToEven": rounding("RoundToEven", "8", "frintn"),
	"float32 Floor":       rounding("Floor", "9", "frintm"),
	"float32 Ceil":        rounding("Ceil", "10", "frintp"),
	"float32 Trunc":       rounding("Trunc", "11", "frintz"),
	"float32 ==":          comparison("a == b", "VCMPPS $0, B, a", "fcmeq d, a, b"),
	"float32 <":           comparison("a < b", "VCMPPS $1, B, a", "fcmgt d, b, a"),
	"float32 <=":          comparison("a <= b", "VCMPPS $2, B, a", "fcmge d, b, a"),
	"float32 !=":          comparison("a != b", "VCMPPS $4, B, a", "fcmeq d, a, b; not d, d"),
	"float32 to word":     {avx2: "VCVTTPS2DQ A, d", neon: "fcvtzs d, a"},
	"word to float32":     {avx2: "VCVTDQ2PS A, d", neon: "scvtf d, a"},
	"Fused":               {portable: "scalar.Fused(a, b, c)", avx2: "d=c; VFMADD231PS B, a, d", neon: "d=c; fmla d, a, b"},
	"Result":              {portable: "scalar.Result(a, b, c)", neon: mendNaN},

	"word +":     arithmetic("a + b", "VPADDD", "add"),
	"word -":     arithmetic("a - b", "VPSUBD", "sub"),
	"word *":     arithmetic("a * b", "VPMULLD", "mul"),
	"word /":     {portable: "a / simd.Choose(b == 0, 1, b)"},
	"word &":     arithmetic("a & b", "VANDPS", "and"),
	"word |":     arithmetic("a | b", "VORPS", "orr"),
	"word ^":     arithmetic("a ^ b", "VXORPS", "eor"),
	"word &^":    {portable: "a &^ b", avx2: "VANDNPS A, b, d", neon: "bic d, a, b"},
	"word ==":    comparison("a == b", "VPCMPEQD B, a", "cmeq d, a, b"),
	"word <":     comparison("a < b", "VPCMPGTD A, b", "cmgt d, b, a"),
	"int32 min":  arithmetic("min(a, b)", "VPMINSD", "smin"),
	"int32 max":  arithmetic("max(a, b)", "VPMAXSD", "smax"),
	"uint32 min": arithmetic("min(a, b)", "VPMINUD", "umin"),
	"uint32 max": arithmetic("max(a, b)", "VPMAXUD", "umax"),
	"word <<":    {portable: "a << b", avx2: "VPSLLVD B, a, d", neon: atMost32 + "ushl d, a, t"},
	"uint32 >>":  {portable: "a >> b", avx2: "VPSRLVD B, a, d", neon: atMost32 + "neg t, t; ushl d, a, t"},
	"int32 >>":   {portable: "a >> b", avx2: "VPSRAVD B, a, d", neon: atMost32 + "neg t, t; sshl d, a, t"},
	"word <<#":   {avx2: "VPSLLD $#, a, d", neon: "shl d, a, #"},
	"uint32 >>#": {avx2: "VPSRLD $#, a, d", neon: "ushr d, a, #"},
	"int32 >>#":  {avx2: "VPSRAD $#, a, d", neon: "sshr d, a, #"},
	"word &&":    arithmetic("a && b", "VANDPS", "and"),
	"word ||":    arithmetic("a || b", "VORPS", "orr"),
	"choose":     {"simd.Choose(a, b, c)", "VBLENDVPS a, B, c, d", "d=a; bsl d, b, c", "d=a; VPTERNLOGD $0xca, C, b, d"},

	// A value of 64 bits takes two vectors, for the lower and the upper four lanes.
	"float64 +":           arithmetic("a + b", "VADDPD", "fadd.2d"),
	"float64 -":           arithmetic("a - b", "VSUBPD", "fsub.2d"),
	"float64 *":           arithmetic("float64(a * b)", "VMULPD", "fmul.2d"),
	"float64 /":           arithmetic("float64(a / b)", "VDIVPD", "fdiv.2d"),
	"float64 RoundToEven": {portable: "math.RoundToEven(a)", avx2: "VROUNDPD $8, A, d", neon: "frintn.2d d, a"},
	"float64 Floor":       {portable: "math.Floor(a)", avx2: "VROUNDPD $9, A, d", neon: "frintm.2d d, a"},
	"float64 min":         arithmetic("simd.Choose(a < b, a, b)", "VMINPD", "fmin.2d"),
	"float64 max":         arithmetic("simd.Choose(a > b, a, b)", "VMAXPD", "fmax.2d"),
	"uint64 ^":            arithmetic("a ^ b", "VXORPS", "eor"),
	"uint64 <<":           {portable: "a << b"},
	"uint64 <<#":          {avx2: "VPSLLQ $#, a, d", neon: "shl.2d d, a, #"},
	"float32 lower":       {avx2: "VCVTPS2PD xa, d", neon: "fcvtl d0, a0; fcvtl2 d1, a0"},
	"float32 upper":       {avx2: "VEXTRACTF128 $1, a, xd; VCVTPS2PD xd, d", neon: "fcvtl d0, a1; fcvtl2 d1, a1"},
	"word lower":          {avx2: "VCVTDQ2PD xa, d", neon: "sxtl d0, a0; sxtl2 d1, a0; scvtf.2d d, d"},
	"word upper":          {avx2: "VEXTRACTF128 $1, a, xd; VCVTDQ2PD xd, d", neon: "sxtl d0, a1; sxtl2 d1, a1; scvtf.2d d, d"},
	"float64 to float32":  {avx2: "VCVTPD2PSY a, xd; VCVTPD2PSY b, xt; VINSERTF128 $1, xt, d, d", neon: "fcvtn d0, a0; fcvtn2 d0, a1; fcvtn d1, b0; fcvtn2 d1, b1"},
	"float64 to word": {
		avx2: "VCVTTPD2DQY a, xd; VCVTTPD2DQY b, xt; VINSERTF128 $1, xt, d, d", neon: "fcvtzs.2d t, a; uzp1 d0, t0, t1; fcvtzs.2d t, b; uzp1 d1, t0, t1",
	},

	"first lane": {avx2: "VPBROADCASTD xa, d", neon: "dup d0, a0; dup d1, a0"},
	"pick":       {avx2: "VPERMPS B, a, d", neon: "tbl d0, b0, a0; tbl d1, b0, a1"},

	// These work within each four lanes.
	"lower words": arithmetic("", "VUNPCKLPS", "zip1"),
	"upper words": arithmetic("", "VUNPCKHPS", "zip2"),
	"lower pairs": arithmetic("", "VUNPCKLPD", "zip1.2d"),
	"upper pairs": arithmetic("", "VUNPCKHPD", "zip2.2d"),
	"QuadLeft":    {avx2: "VPERMILPS $0xa0, A, d", neon: "trn1 d, a, a"},
	"QuadRight":   {avx2: "VPERMILPS $0xf5, A, d", neon: "trn2 d, a, a"},
	"QuadLower":   {avx2: "VPERMILPS $0x44, A, d", neon: "zip1.2d d, a, a"},
	"QuadUpper":   {avx2: "VPERMILPS $0xee, A, d", neon: "zip2.2d d, a, a"},
}

// encodings holds the NEON instructions, few of which Go's assembler knows, with zeros for their registers (Arm's manual for the
// A profile, C7.2). They work on four words, or with .2d on two of 64 bits.
var encodings = map[string]uint32{
	"fadd": 0x4e20d400, "fsub": 0x4ea0d400, "fmul": 0x6e20dc00, "fdiv": 0x6e20fc00, "fmla": 0x4e20cc00, "fsqrt": 0x6ea1f800,
	"fcmeq": 0x4e20e400, "fcmge": 0x6e20e400, "fcmgt": 0x6ea0e400, "fmax": 0x4e20f400, "fmaxv": 0x6e30f800,
	"frintn": 0x4e218800, "frintm": 0x4e219800, "frintp": 0x4ea18800, "frintz": 0x4ea19800, "scvtf": 0x4e21d800, "fcvtzs": 0x4ea1b800,
	"fadd.2d": 0x4e60d400, "fsub.2d": 0x4ee0d400, "fmul.2d": 0x6e60dc00, "fdiv.2d": 0x6e60fc00,
	"fmin.2d": 0x4ee0f400, "fmax.2d": 0x4e60f400, "frintm.2d": 0x4e619800, "frintn.2d": 0x4e618800, "scvtf.2d": 0x4e61d800, "fcvtzs.2d": 0x4ee1b800,
	"fcvtl": 0x0e617800, "fcvtl2": 0x4e617800, "fcvtn": 0x0e616800, "fcvtn2": 0x4e616800, "sxtl": 0x0f20a400, "sxtl2": 0x4f20a400,
	"add": 0x4ea08400, "sub": 0x6ea08400, "mul": 0x4ea09c00, "neg": 0x6ea0b800, "cmeq": 0x6ea08c00, "cmgt": 0x4ea03400,
	"smin": 0x4ea06c00, "smax": 0x4ea06400, "umin": 0x6ea06c00, "umax": 0x6ea06400, "movi32": 0x4f010400,
	"and": 0x4e201c00, "bic": 0x4e601c00, "orr": 0x4ea01c00, "eor": 0x6e201c00, "not": 0x6e205800, "bsl": 0x6e601c00, "bif": 0x6ee01c00,
	"ushl": 0x6ea04400, "sshl": 0x4ea04400, "shl": 0x4f205400, "shl.2d": 0x4f405400, "ushr": 0x6f200400, "sshr": 0x4f200400,
	"zip1": 0x4e803800, "zip2": 0x4e807800, "zip1.2d": 0x4ec03800, "zip2.2d": 0x4ec07800, "trn1": 0x4e802800, "trn2": 0x4e806800,
	"uzp1": 0x4e801800, "dup": 0x4e040400, "tbl": 0x4e002000,
}
