# Black and white texels blend to half the light: 188 on the ramp below them, but 128 with --gamma none.
version: 1
camera: {view: front, fov: 20}
materials:
  mixed: {shading: unlit, diffuse_map: {file: builtin:checker-fine, scale: 32}}
  ramp: {shading: unlit, diffuse_map: {file: builtin:ramp, wrap: clamp}}
objects:
  - {shape: sphere, translate: [0, 0.7, 0], material: {diffuse: "#e8873a", specular: 0.4}}
  - {shape: plane, material: mixed, scale: [1.6, 1, 0.2], rotate: [90, 0, 0], translate: [0, -0.7, 0]}
  - {shape: plane, material: ramp, scale: [1.6, 1, 0.2], rotate: [90, 0, 0], translate: [0, -1.1, 0]}
