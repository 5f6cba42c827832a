# Three bars that overlap in a ring, and a pierced cube. No order is right for --visibility painter.
version: 1
camera: {view: front, fov: 25}
objects:
  - {shape: cube, scale: [1.6, 0.2, 0.05], rotate: [0, 10, 0], translate: [0, -0.6, 0], material: {diffuse: "#e5533d"}}
  - {shape: cube, scale: [1.6, 0.2, 0.05], rotate: [0, 10, 120], translate: [0.52, 0.3, 0], material: {diffuse: "#ecc440"}}
  - {shape: cube, scale: [1.6, 0.2, 0.05], rotate: [0, 10, 240], translate: [-0.52, 0.3, 0], material: {diffuse: "#2fb0a0"}}
  - {shape: cube, scale: 0.5, rotate: [25, 30, 10], translate: [2.2, 0.7, 0], material: {diffuse: "#5f8fe8"}}
  - {shape: octahedron, scale: 0.98, rotate: [25, 30, 10], translate: [2.2, 0.7, 0], material: {diffuse: "#e8e4dc"}}
