package host

import "github.com/glint/glint/scene"

// Bare OpenGL, which starts with blending off. It is never told from a source.
var none = host{name: scene.HostNone, rule: func(p *Profile, _ *signs) { *p = Profile{Host: p.Host, Bare: true, Alpha: Ignored} }}
