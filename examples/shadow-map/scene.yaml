# Shadow mapping: draw the depth that the sun sees, and then ask of each point whether it is what the sun saw.
camera: {eye: [0.5, 4.4, 8.2], target: [0, 0.15, 0]}
background: "#2d4263"
lights: []
materials:
  lit:
    shader:
      frag: lit.frag
      uniforms:
        toSun: [-5, 6, 1] # the direction of the pass's eye
        sunFromWorld: {pass: sun}
        sunlight: [1.35, 1.12, 0.82]
        skylight: [0.16, 0.22, 0.36]
      textures: {shadowMap: {pass: sun.depth, wrap: clamp}}
objects:
  - {name: floor, shape: cylinder, scale: [3.4, 0.1, 3.4], translate: [0, -0.1, 0], material: {extends: lit, diffuse: "#d9d2c3"}}
  - {name: ball, shape: sphere, detail: 48, scale: 0.6, translate: [-1.9, 0.6, 0.9], material: {extends: lit, diffuse: "#d9543a"}}
  - {name: ring, shape: torus, detail: 64, scale: 1.1, rotate: [90, -50, 0], translate: [-0.4, 1.1, -0.7], material: {extends: lit, diffuse: "#e8b43c"}}
  - {name: box, shape: cube, scale: 0.45, rotate: [0, 35, 0], translate: [0.6, 0.45, 2.1], material: {extends: lit, diffuse: "#2f9c95"}}
passes:
  - name: sun
    size: 1024x1024
    outputs: [] # the depth is all that is kept
    shader: depth.frag
    camera: {eye: [-5, 6, 1], projection: orthographic, height: 7.5, near: 3, far: 12}
