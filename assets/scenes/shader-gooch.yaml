# A user's fragment shader: Gooch's cool-to-warm shading.
version: 1
objects:
  - shape: torus-knot
    material:
      diffuse: [0.6, 0.25, 0.2]
      specular: 0.6
      shininess: 80
      shader: {frag: builtin:gooch.frag, uniforms: {cool: [0, 0.02, 0.22], warm: [0.5, 0.42, 0.02]}}
camera: {azimuth: 15, elevation: 10}
