# A 150×90 image beyond its edges: repeated, clamped, mirrored, and a different way on each axis.
version: 1
camera: {view: top, projection: orthographic}
materials:
  repeat: {diffuse_map: &picture {file: builtin:stripes, scale: 2, offset: [-0.5, -0.5], wrap: repeat}}
  clamp: {diffuse_map: {<<: *picture, wrap: clamp}}
  mirror: {diffuse_map: {<<: *picture, wrap: mirror}}
  mixed: {diffuse_map: {<<: *picture, wrap: [mirror, clamp]}}
objects:
  - {shape: plane, material: repeat, scale: [1.4, 1, 1], translate: [-1.45, 0, -1.05]}
  - {shape: plane, material: clamp, scale: [1.4, 1, 1], translate: [1.45, 0, -1.05]}
  - {shape: plane, material: mirror, scale: [1.4, 1, 1], translate: [-1.45, 0, 1.05]}
  - {shape: plane, material: mixed, scale: [1.4, 1, 1], translate: [1.45, 0, 1.05]}
render: {shading: unlit}
