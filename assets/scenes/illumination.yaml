# A map for each term. Above: ambient, diffuse and specular. Below: shininess, emission and opacity.
version: 1
camera: {view: front, fov: 20}
materials:
  ambient: {diffuse: 0.25, ambient: 6, ambient_map: {file: builtin:stripes, scale: [2, 1]}}
  diffuse: {diffuse_map: builtin:planet}
  specular: {diffuse: "#27476e", specular: 0.9, shininess: 5, specular_map: {file: builtin:checker, scale: [3, 1.5]}}
  shininess: {diffuse: "#7a2430", specular: 0.7, shininess: 40, shininess_map: {file: builtin:checker, scale: [3, 1.5]}}
  emission: {diffuse: "#3a4256", emission: 1, emission_map: {file: builtin:windows, scale: [3, 1.5]}}
  opacity: {diffuse: "#e2b04a", specular: 0.4, opacity_map: {file: builtin:lattice, scale: [3, 1.5]}}
objects:
  - {shape: sphere, material: ambient, translate: [-2.2, 1.15, 0]}
  - {shape: sphere, material: diffuse, translate: [0, 1.15, 0]}
  - {shape: sphere, material: specular, translate: [2.2, 1.15, 0]}
  - {shape: sphere, material: shininess, translate: [-2.2, -1.15, 0]}
  - {shape: sphere, material: emission, translate: [0, -1.15, 0]}
  - {shape: sphere, material: opacity, translate: [2.2, -1.15, 0]}
