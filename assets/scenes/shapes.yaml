# The five regular polyhedra and the other built-in shapes.
version: 1
camera: {view: front, fov: 20}
objects:
  - {shape: tetrahedron, scale: 1.1, rotate: [15, 75, 0], translate: [-3.45, 2.3, 0], material: {diffuse: "#e5533d", specular: 0.3}}
  - {shape: cube, scale: 0.6, rotate: [25, 30, 15], translate: [-1.15, 2.3, 0], material: {diffuse: "#ee8a36", specular: 0.3}}
  - {shape: octahedron, rotate: [15, 25, 0], translate: [1.15, 2.3, 0], material: {diffuse: "#ecc440", specular: 0.3}}
  - {shape: dodecahedron, rotate: [15, 10, 0], translate: [3.45, 2.3, 0], material: {diffuse: "#7dbb4c", specular: 0.3}}
  - {shape: icosahedron, rotate: [15, 10, 0], translate: [-2.3, 0, 0], material: {diffuse: "#2fb0a0", specular: 0.3}}
  - {shape: sphere, scale: 0.9, translate: [0, 0, 0], material: {diffuse: "#3d9be0", specular: 0.3}}
  - {shape: cylinder, scale: 0.7, rotate: [30, 0, 20], translate: [2.3, 0, 0], material: {diffuse: "#5f6fe0", specular: 0.3}}
  - {shape: plane, scale: 0.78, rotate: [50, 25, 0], translate: [-2.3, -2.3, 0], material: {diffuse: "#a567d8", specular: 0.3}}
  - {shape: torus, rotate: [55, 0, 15], translate: [0, -2.3, 0], material: {diffuse: "#e064a6", specular: 0.3}}
  - {shape: torus-knot, scale: 1.1, translate: [2.3, -2.3, 0], material: {diffuse: "#d8d4cc", specular: 0.3}}
