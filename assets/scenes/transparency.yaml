# Three panes that pass through each other and a ball, blended in the right order at every sample.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
materials:
  red: {diffuse: "#ff4030", emission: "#701008", opacity: 0.45}
  green: {diffuse: "#30e070", emission: "#086020", opacity: 0.45}
  blue: {diffuse: "#3080ff", emission: "#082880", opacity: 0.45}
objects:
  - {name: stage, shape: cylinder, material: {diffuse: "#8d929c"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, scale: 0.5, translate: [0, 1, 0], material: {diffuse: 0.9, specular: 0.4}}
  - {shape: plane, material: red, scale: [1.7, 1, 0.95], rotate: [90, 25, 0], translate: [0, 1, 0]}
  - {shape: plane, material: green, scale: [1.7, 1, 0.95], rotate: [90, -55, 0], translate: [0, 1, 0]}
  - {shape: plane, material: blue, scale: 1.3, rotate: [0, 15, 0], translate: [0, 1, 0]}
