# A diffuse map (left) leaves the highlight white. A modulation map (right) scales it too.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
materials:
  gloss: {diffuse: "#2f8cb0", specular: 1, shininess: 14}
  diffuse: {extends: gloss, diffuse_map: &squares {file: builtin:checker, scale: [3, 1.5]}}
  modulated: {extends: gloss, modulation_map: *squares}
objects:
  - {name: stage, shape: cylinder, material: {diffuse: "#8d929c"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, material: diffuse, translate: [-1.15, 1, 0]}
  - {shape: sphere, material: modulated, translate: [1.15, 1, 0]}
render: {shadows: map}
