# For --backend ray: shadow rays spread over an area light, sharp at contact and soft further off.
version: 1
camera: {eye: [0.5, 3.4, 7.6], target: [0.2, 0.6, 0], fov: 30}
background: "#20242c"
ambient: [0.1, 0.11, 0.14]
lights:
  - {type: area, position: [-4.5, 5, 2.5], edge_u: [1.3, 0, 2.3], edge_v: [1.6, 1.8, -0.9], grid: 2, color: [1.25, 1.15, 1]}
materials:
  floor: {diffuse: 0.8}
  coral: {diffuse: "#e2573b", specular: 0.25, shininess: 40}
  teal: {diffuse: "#2a9d9a", specular: 0.25, shininess: 40}
  chalk: {diffuse: "#eee6d6"}
objects:
  - {name: floor, shape: plane, material: floor, scale: 40}
  - {name: post, shape: cylinder, material: chalk, scale: [0.16, 1, 0.16], translate: [-2, 1, 0.6]}
  - {name: knot, shape: torus-knot, material: coral, scale: 1, rotate: [0, -25, 0], translate: [-0.2, 0.83, -0.5]}
  - {name: ball, shape: sphere, material: teal, scale: 0.55, translate: [1.4, 0.55, 1.2]}
render: {sampling: distributed}
