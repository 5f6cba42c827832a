# A user's fragment shader: a texture burns holes in the built-in shading.
version: 1
objects:
  - shape: torus
    material:
      diffuse: [0.25, 0.3, 0.38]
      specular: 0.4
      shader:
        frag: builtin:dissolve.frag
        uniforms: {amount: 0.1, glow: [2.5, 0.55, 0.05]}
        textures: {pattern: {file: builtin:planet, linear: true}}
