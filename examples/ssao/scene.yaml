# Screen-space ambient occlusion: corners get less of the sky's light, and the picture's own depth says where they are.
camera: {eye: [5.2, 4.4, 7.2], target: [0, 0.5, 0], fov: 32}
background: "#39424e"
lights: []
materials:
  clay: {diffuse: "#f2ebe0", shader: {frag: sky.frag, textures: {openness: {pass: smooth, wrap: clamp}}}}
objects:
  - {name: floor, shape: cube, scale: [2.4, 0.1, 2], translate: [0, -0.1, 0], material: clay}
  - {name: back, shape: cube, scale: [2.4, 0.9, 0.1], translate: [0, 0.9, -1.9], material: clay}
  - {name: side, shape: cube, scale: [0.1, 0.9, 1.9], translate: [-2.3, 0.9, 0.1], material: clay}
  - {name: step, shape: cube, scale: [0.4, 0.6, 0.6], translate: [-1.8, 0.6, -1.2], material: clay}
  - {name: step, shape: cube, scale: [0.25, 0.4, 0.6], translate: [-1.15, 0.4, -1.2], material: clay}
  - {name: step, shape: cube, scale: [0.25, 0.2, 0.6], translate: [-0.65, 0.2, -1.2], material: clay}
  - {name: ball, shape: sphere, detail: 48, scale: 0.55, translate: [-1.6, 0.55, 0.8], material: {extends: clay, diffuse: "#f0a184"}}
  - {name: ring, shape: torus, detail: 48, scale: 0.7, translate: [0.1, 0.2, 0.9], material: {extends: clay, diffuse: "#96cfc4"}}
passes:
  - {name: surface, outputs: [rgba32f, rgba16f], shader: surface.frag}
  - name: noisy
    draw: screen
    shader:
      frag: occlusion.frag
      uniforms: {radius: 0.6}
      textures: {positions: {pass: surface, wrap: clamp}, normals: {pass: surface.1}}
  - {name: smooth, draw: screen, shader: {frag: blur.frag, textures: {image: {pass: noisy, wrap: clamp}}}}
