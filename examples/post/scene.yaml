# A post effect: one shader over the finished picture. It works on any model too: glint view model.glb --post ink.frag
camera: {eye: [3.4, 3.4, 7.4], target: [0, 0.6, 0], near: 1, far: 100}
background: "#f6ecd6"
ambient: 0.45
lights: [{type: directional, direction: [0.5, -1, -0.6], color: 0.65}]
objects:
  - {name: floor, shape: cylinder, scale: [3, 0.12, 3], translate: [0, -0.12, 0], material: {diffuse: "#e9d8b4"}}
  - {name: knot, shape: torus-knot, detail: 200, scale: 1.2, rotate: [0, 20, 0], translate: [-0.3, 1.2, -0.6], material: {diffuse: "#ec7456"}}
  - {name: box, shape: cube, scale: 0.5, translate: [1.8, 0.5, 0.3], material: {diffuse: "#62b8b0"}}
  - {name: gem, shape: icosahedron, scale: 0.65, translate: [-1.4, 0.6, 1.4], material: {diffuse: "#f3c552"}}
  - {name: ball, shape: sphere, detail: 48, scale: 0.4, translate: [0.6, 0.4, 1.8], material: {diffuse: "#8c9be0"}}
passes:
  - name: ink
    draw: screen
    shader:
      frag: ink.frag
      textures:
        uScene: {pass: scene}
        uSceneDepth: {pass: scene.depth, wrap: clamp}
        uSceneNormal: {pass: scene.normal, wrap: clamp}
picture: ink
