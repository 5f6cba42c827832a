# Under a headlamp, the retro-reflecting ball and ring on the right shine all over, like road signs.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
background: "#262a33"
ambient: 0.04
lights:
  - {type: directional, attach: camera, direction: [0.2, -0.15, -1], color: 0.9}
materials:
  paint: {diffuse: [0.35, 0.2, 0.02], shininess: 6}
  beads: {extends: paint, retro: [0.6, 0.42, 0.06]}
objects:
  - {name: stage, shape: cylinder, material: {diffuse: "#8d929c"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, material: paint, scale: 0.8, translate: [-1.1, 0.8, -0.3]}
  - {shape: torus, material: paint, scale: 0.6, translate: [-1, 0.18, 1.4]}
  - {shape: sphere, material: beads, scale: 0.8, translate: [1.1, 0.8, -0.3]}
  - {shape: torus, material: beads, scale: 0.6, translate: [1, 0.18, 1.4]}
render: {shadows: map}
