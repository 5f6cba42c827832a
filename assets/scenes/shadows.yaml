# Shadows on a floor and on other shapes. Try --shadows map, volume and off.
version: 1
camera: {eye: [0, 3.8, 7.1], target: [0, 0.3, 0], fov: 32}
background: "#30343c"
ambient: [0.08, 0.1, 0.15]
lights:
  - {type: directional, direction: [0.55, -0.8, 0.55], color: [1, 0.94, 0.82]}
  - {type: directional, direction: [0.2, -0.1, -1], color: 0.4, shadow: false}
objects:
  - {shape: cylinder, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], material: {diffuse: 0.75}, shadow: false}
  - {shape: torus-knot, detail: 128, scale: 1.15, rotate: [0, 35, 0], translate: [-0.8, 0.95, -0.6], material: {diffuse: "#e5533d", specular: 0.4}}
  - {shape: sphere, detail: 64, scale: 0.5, translate: [0.75, 0.5, -0.3], material: {diffuse: "#ecc440", specular: 0.4}}
  - {shape: cube, scale: [0.15, 0.45, 0.15], rotate: [0, 30, 0], translate: [1.6, 0.45, 0.5], material: {diffuse: "#2fb0a0"}}
render: {shadows: map}
