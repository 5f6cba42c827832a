# For --backend ray: a hollow glass ball and a mirror ball over a chequered floor, after Whitted.
version: 1
camera: {eye: [0.2, 2.1, 7], target: [0, 1.25, 0], fov: 34}
environment: builtin:sky
ambient: [0.2, 0.22, 0.27]
lights:
  - {type: directional, direction: [0.55, -0.6, -0.58], color: [1.1, 1.03, 0.9]}
materials:
  floor: {diffuse: [1, 0.62, 0.2], diffuse_map: {file: builtin:checker, scale: 16, filter: anisotropic}}
  glass: {diffuse: 0, specular: 1, shininess: 500, reflectivity: 0.1, transmission: 0.84, ior: 1.5}
  air: {extends: glass, specular: 0.3, reflectivity: 0.03, transmission: 0.97, ior: 0.6667}
  mirror: {diffuse: 0.02, specular: 1, shininess: 500, reflectivity: 0.85}
  lacquer: {diffuse: "#b8241a", specular: 0.8, shininess: 200, reflectivity: 0.12}
objects:
  - {name: floor, shape: plane, material: floor, scale: 96}
  - {name: bubble, shape: sphere, material: glass, scale: 1.05, translate: [-1.15, 1.5, 0.9]}
  - {name: hollow, shape: sphere, material: air, scale: 0.99, translate: [-1.15, 1.5, 0.9]}
  - {name: mirror, shape: sphere, material: mirror, scale: 1.1, translate: [0.75, 1.1, -1.2]}
  - {name: lens, shape: sphere, material: glass, scale: 0.55, translate: [1.9, 0.55, 1.2]}
  - {name: bead, shape: sphere, material: lacquer, scale: 0.32, translate: [0.45, 0.32, 1.5]}
