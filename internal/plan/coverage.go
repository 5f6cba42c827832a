package plan

import "github.com/glint/glint/scene"

// fadingLevel returns the first mip level in which the share of texels with at least some alpha is a quarter off that of the image, as
// when the threads of a net have become thinner than a texel. It is the number of levels if there is none.
func (t *Texture) fadingLevel(least float32) int {
	if level, known := t.fading[least]; known {
		return level
	}
	coverage := func(l *Level) float32 {
		covered := 0
		for _, texel := range l.Pix {
			if float32(texel[3]) >= 255*least {
				covered++
			}
		}
		for _, texel := range l.Float {
			if texel.W >= least {
				covered++
			}
		}
		return float32(covered) / float32(l.Width*l.Height)
	}
	whole, level := coverage(&t.Levels[0]), 1
	// The last levels have too few texels to tell by, and show as a few pixels.
	for ; level < len(t.Levels); level++ {
		if l := &t.Levels[level]; l.Width*l.Height >= 64 && abs(coverage(l)-whole) > 0.25*min(whole, 1-whole) {
			break
		}
	}
	const mostKept = 16 // an animated cutoff never repeats
	if t.fading == nil || len(t.fading) == mostKept {
		t.fading = map[float32]int{}
	}
	t.fading[least] = level
	return level
}

// resolveFade sets FadesAt for a cut-out whose holes or threads its mip levels would lose.
func (m *Material) resolveFade() {
	t := &m.Maps[DiffuseMap]
	if m.Source.Alpha != scene.AlphaCutout || !t.Used || !t.Mipmapped || !t.Texture.translucent() || !(m.Opacity > m.Cutoff) {
		return
	}
	if level := t.Texture.fadingLevel(m.Cutoff / m.Opacity); level < len(t.Texture.Levels) {
		m.Fades, m.FadesAt = true, float32(level-1)
	}
}
