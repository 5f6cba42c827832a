# For --backend ray: a thin lens focused on the third ball of a row.
version: 1
camera: {eye: [0, 1.5, 7.5], target: [0, 0.5, 0], fov: 26, aperture: 0.16}
environment: builtin:sky
ambient: [0.22, 0.24, 0.29]
lights:
  - {type: directional, direction: [0.55, -0.6, -0.58], color: [1.05, 0.98, 0.86]}
materials:
  floor: {diffuse_map: {file: builtin:checker, scale: 20}, diffuse: [0.7, 0.72, 0.78], reflectivity: 0.08}
  lacquer: {specular: 0.7, shininess: 160, reflectivity: 0.1}
objects:
  - {name: floor, shape: plane, material: floor, scale: 50}
  - {shape: sphere, material: {extends: lacquer, diffuse: "#d0301e"}, scale: 0.5, translate: [-1.35, 0.5, 3.4]}
  - {shape: sphere, material: {extends: lacquer, diffuse: "#f0a018"}, scale: 0.5, translate: [-0.8, 0.5, 1.7]}
  - {shape: sphere, material: {extends: lacquer, diffuse_map: builtin:planet}, scale: 0.5, translate: [0.1, 0.5, -0.2]}
  - {shape: sphere, material: {extends: lacquer, diffuse: "#2f9e58"}, scale: 0.5, translate: [1.3, 0.5, -2.8]}
  - {shape: sphere, material: {extends: lacquer, diffuse: "#2862c8"}, scale: 0.5, translate: [2.9, 0.5, -6]}
  - {shape: sphere, material: {extends: lacquer, diffuse: "#8a3cb8"}, scale: 0.5, translate: [5.1, 0.5, -10.5]}
render: {sampling: distributed}
