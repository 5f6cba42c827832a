# A chequered floor that runs to the horizon. Try each --filter, with --aa 1.
version: 1
camera: {eye: [0, 1, 0], target: [0.9, 0.1, -4], fov: 40}
background: "#a9c8e8"
objects:
  - {shape: plane, scale: 64, material: {shading: unlit, diffuse_map: {file: builtin:checker, scale: 48}}}
