# Images laid on by the meshes' own coordinates. The stripes are 150×90, no power of two.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
objects:
  - {name: stage, shape: cylinder, material: {diffuse: "#8d929c"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, rotate: [0, 40, -20], translate: [0.2, 1, -0.5], material: {diffuse_map: builtin:planet, specular: 0.15}}
  - {shape: cube, scale: 0.48, rotate: [0, 35, 0], translate: [-1.5, 0.48, 0.7], material: {diffuse_map: {file: builtin:uv, scale: 0.5, offset: [0.5, 0.375]}}}
  - {shape: torus, scale: 0.75, translate: [1.2, 0.225, 1.2], material: {diffuse_map: {file: builtin:stripes, scale: [3, 1]}, specular: 0.3}}
render: {shadows: map}
