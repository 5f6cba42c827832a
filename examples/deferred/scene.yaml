# Deferred shading: store what each pixel shows, and then light each pixel once, however many objects were drawn there.
camera: {eye: [3.4, 3.6, 7], target: [0, 0.2, 0]}
lights: []
objects:
  - {name: floor, shape: plane, scale: 200, material: {diffuse: 0.32}}
  - {name: knot, shape: torus-knot, detail: 160, scale: 1.15, rotate: [0, 25, 0], translate: [0, 1.15, 0]}
  - &ball {name: ball, shape: sphere, detail: 32, scale: 0.4, translate: [2.3, 0.4, 0]}
  - {<<: *ball, translate: [1.63, 0.4, 1.63]}
  - {<<: *ball, translate: [0, 0.4, 2.3]}
  - {<<: *ball, translate: [-1.63, 0.4, 1.63]}
  - {<<: *ball, translate: [-2.3, 0.4, 0]}
  - {<<: *ball, translate: [-1.63, 0.4, -1.63]}
  - {<<: *ball, translate: [0, 0.4, -2.3]}
  - {<<: *ball, translate: [1.63, 0.4, -1.63]}
passes:
  # A pass takes one sample a pixel. Both are twice the picture's size, which smooths the edges.
  - {name: gbuffer, scale: 2, outputs: [rgba8, rgba16f, rgba32f], shader: gbuffer.frag}
  - name: lit
    draw: screen
    scale: 2
    shader:
      frag: light.frag
      uniforms: {lamps: 12, power: 0.7, ambient: [0.02, 0.025, 0.04]}
      textures: {albedos: {pass: gbuffer}, normals: {pass: gbuffer.1}, positions: {pass: gbuffer.2}}
picture: lit
render: {tonemap: aces}
