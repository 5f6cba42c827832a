version: 1
canvas: {frag: glsl/tint.frag, host: glint}
