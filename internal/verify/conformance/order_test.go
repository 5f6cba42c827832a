package conformance

import (
	"testing"

	"github.com/glint/glint/render"
	"github.com/glint/glint/scene/geom"
)

func TestTheLeftSideIsFoundFirst(t *testing.T) {
	const declarations = `int i; float a[3]; vec3 v; mat3 m;
		struct Row { float cells[3]; } rows[2];
		float advance() { return float(++i) + 4.; }
		void put(out float to, float value) { to = value; }
		float add(inout float to, float value) { return to += value; }
		void putAndAdvance(out float to) { to = advance(); }
		void both(out int index, out float to) { index = 2; to = 7.; }
		void twice(out float first, out float second) { second = 2.; first = 1.; }
		void swap(inout float p, inout float q) { float t = p; p = q; q = t; }
		vec3 run() {
			i = int(iTime); a = float[3](10., 20., 30.); v = vec3(10, 20, 30); m = mat3(v, v + 1., v + 2.);
			rows[0].cells = rows[1].cells = a;`
	const ofA = "; return vec3(a[0], a[1], a[2])"
	for code, want := range map[string]geom.Vec3{
		"a[i] = float(++i)" + ofA:                               {X: 1, Y: 20, Z: 30},
		"a[i] += float(++i)" + ofA:                              {X: 11, Y: 20, Z: 30},
		"a[i] *= advance()" + ofA:                               {X: 50, Y: 20, Z: 30},
		"a[i + 1] -= advance()" + ofA:                           {X: 10, Y: 15, Z: 30},
		"a[i++] = float(i)" + ofA:                               {X: 1, Y: 20, Z: 30},
		"a[i] = a[++i] = advance()" + ofA:                       {X: 6, Y: 6, Z: 30},
		"a[i] += a[0] = 3." + ofA:                               {X: 6, Y: 20, Z: 30},
		"for (; i < 2; a[i] = advance()) {}" + ofA:              {X: 5, Y: 6, Z: 30},
		"v[i] = advance(); return v":                            {X: 5, Y: 20, Z: 30},
		"v.zyx[i] /= advance(); return v":                       {X: 10, Y: 20, Z: 6},
		"v[i] = v.y = 3.; return v":                             {X: 3, Y: 3, Z: 30},
		"m[i].yz = vec2(advance()); return m[0]":                {X: 10, Y: 5, Z: 5},
		"m[i][++i] = advance(); return m[0]":                    {X: 10, Y: 6, Z: 30},
		"m[i][++i]++; return m[0]":                              {X: 10, Y: 21, Z: 30},
		"return vec3(m[i][++i], (v + 1.)[int(v.y = 1.)], 0)":    {X: 20, Y: 21},
		"rows[i].cells[i] = advance(); a = rows[0].cells" + ofA: {X: 5, Y: 20, Z: 30},
		"put(a[i], advance())" + ofA:                            {X: 5, Y: 20, Z: 30},
		"a[2] = add(a[i], advance())" + ofA:                     {X: 15, Y: 20, Z: 15},
		"add(v.x, v.x = 3.); return v":                          {X: 13, Y: 20, Z: 30},
		"putAndAdvance(v[i]); return v":                         {X: 5, Y: 20, Z: 30},
		"both(i, a[i])" + ofA:                                   {X: 7, Y: 20, Z: 30},
		"twice(v.x, v.x); return v":                             {X: 2, Y: 20, Z: 30},
		"swap(a[i], a[++i])" + ofA:                              {X: 20, Y: 10, Z: 30},
		"swap(v[i], v[i + 2]); return v":                        {X: 30, Y: 20, Z: 10},
		"a[2] = modf(float(i) + 2.5, a[i++])" + ofA:             {X: 2, Y: 20, Z: 0.5},
	} {
		t.Run(code, func(t *testing.T) {
			onBoth(t, func(t *testing.T, r render.Renderer) {
				s := toy(declarations+code+"; }", "run()")
				if got := draw(t, r, s, floats(2, 2)).Float[0]; !near4(got, want.Vec4(1)) {
					t.Errorf("got %v, want %v", got, want)
				}
			})
		})
	}
}
