# A low sun on a glossy floor. Its streak is long with --specular blinn, and round with phong.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
background: "#262a33"
ambient: 0.1
lights:
  - {type: directional, direction: [0, -0.36, 1], color: [1, 0.85, 0.6], shadow: false}
  - {type: directional, direction: [0.6, -0.7, -0.6], color: 0.7}
materials:
  floor: {diffuse: "#39445a", specular: 0.8, shininess: 120}
  satin: {diffuse: "#d8452e", specular: 0.6, shininess: 16}
  gloss: {diffuse: "#2f9c9c", specular: 0.9, shininess: 120}
objects:
  - {shape: cylinder, material: floor, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, material: satin, scale: 0.7, translate: [-1.55, 0.7, -0.4]}
  - {shape: sphere, material: gloss, scale: 0.7, translate: [1.55, 0.7, -0.4]}
render: {shadows: map}
