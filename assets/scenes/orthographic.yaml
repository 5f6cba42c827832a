# Parallel edges stay parallel, and far things are as large as near ones.
version: 1
camera: {view: iso, projection: orthographic}
objects:
  - {shape: cube, scale: [2, 0.1, 2], translate: [0, -0.1, 0], material: {diffuse: "#c9ccd2"}, shadow: false}
  - {shape: cube, scale: [0.45, 0.7, 0.45], translate: [-1.2, 0.7, -1.2], material: {diffuse: "#e5533d"}}
  - {shape: cube, scale: [0.45, 0.7, 0.45], translate: [1.2, 0.7, -1.2], material: {diffuse: "#ecc440"}}
  - {shape: cube, scale: [0.45, 0.7, 0.45], translate: [-1.2, 0.7, 1.2], material: {diffuse: "#2fb0a0"}}
  - {shape: sphere, scale: 0.55, translate: [1.1, 0.55, 1.1], material: {diffuse: "#5f8fe8", specular: 0.5}}
render: {shadows: map}
