# A user's vertex shader: rings that move with time.
version: 1
camera: {eye: [1.5, 1.5, 2.3], target: [0, -0.2, 0]}
objects:
  - shape: plane
    detail: 128
    material:
      diffuse: [0.05, 0.3, 0.55]
      specular: 0.7
      shininess: 60
      shader: {vert: builtin:ripple.vert, uniforms: {height: 0.12, frequency: 3}}
