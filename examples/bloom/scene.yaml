# Bloom: take the light that is too bright to show, blur it, and add it back.
camera: {eye: [1.2, 2.2, 7], target: [0.1, 0.95, 0]}
background: [0.002, 0.002, 0.006]
ambient: [0.004, 0.004, 0.012]
lights: # what the three glowing objects shed on the floor
  - {type: point, position: [-2.1, 0.9, 0.6], color: [1, 0.08, 0.3], falloff: {quadratic: 1, constant: 0.5}}
  - {type: point, position: [0, 1.5, 1.6], color: [0.08, 0.6, 1], falloff: {quadratic: 1, constant: 0.5}}
  - {type: point, position: [2.1, 0.9, 0.6], color: [1, 0.4, 0.05], falloff: {quadratic: 1, constant: 0.5}}
objects:
  - {name: floor, shape: plane, scale: 40, material: {diffuse: 0.3}}
  - {name: ring, shape: torus, detail: 48, scale: 0.7, rotate: [90, 20, 0], translate: [-2.1, 0.9, 0], material: {shader: {frag: neon.frag, uniforms: {neon: [12, 0.7, 2.8]}}}}
  - {name: knot, shape: torus-knot, detail: 160, scale: 1.1, translate: [0, 1.3, 0], material: {shader: {frag: neon.frag, uniforms: {neon: [0.6, 4, 9]}}}}
  - {name: gem, shape: icosahedron, scale: 0.65, translate: [2.1, 0.9, 0], material: {shader: {frag: neon.frag, uniforms: {neon: [12, 3.8, 0.4]}}}}
passes:
  - {name: bright, draw: screen, scale: 0.5, shader: {frag: bright.frag, uniforms: {threshold: 1}, textures: {image: {pass: scene}}}}
  # A blur needs no detail, so the size is halved twice. Each time, one linear lookup is the mean of four texels.
  - name: across
    draw: screen
    scale: 0.25
    shader: {frag: blur.frag, uniforms: {axis: [1, 0]}, textures: {image: {pass: bright, wrap: clamp}}}
  - name: down
    draw: screen
    scale: 0.25
    shader: {frag: blur.frag, uniforms: {axis: [0, 1]}, textures: {image: {pass: across, wrap: clamp}}}
  - name: bloom
    draw: screen
    shader: {frag: add.frag, uniforms: {strength: 0.5}, textures: {image: {pass: scene}, glow: {pass: down, wrap: clamp}}}
picture: bloom
render: {tonemap: aces}
