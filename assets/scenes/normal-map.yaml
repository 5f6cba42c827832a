# Tangent-space normals in an RGB image give flat faces their relief.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
materials:
  bricks: {diffuse_map: builtin:bricks, normal_map: builtin:bricks-normal, normal_scale: 2, specular: 0.15, shininess: 20}
  tower: {extends: bricks, diffuse_map: {file: builtin:bricks, scale: [3, 1]}, normal_map: {file: builtin:bricks-normal, scale: [3, 1]}}
objects:
  - {name: stage, shape: cylinder, material: {diffuse: "#8d929c"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: cube, material: bricks, scale: 0.8, rotate: [0, 35, 0], translate: [-1.1, 0.8, 0]}
  - {shape: sphere, material: tower, scale: 0.9, translate: [1.15, 0.9, 0.3]}
render: {shadows: map}
