# One grid laid on by planar, cylindrical, spherical and box projection, with the seams in view.
version: 1
camera: {azimuth: 0, elevation: 18, fov: 20}
materials:
  planar: {diffuse_map: {file: builtin:uv, mapping: planar}}
  cylindrical: {diffuse_map: {file: builtin:uv, mapping: cylindrical, scale: [2, 1]}}
  spherical: {diffuse_map: {file: builtin:uv, mapping: spherical, scale: [2, 1]}}
  box: {diffuse_map: {file: builtin:uv, mapping: box}}
objects:
  - {shape: sphere, material: planar, rotate: [0, -35, 0], translate: [-1.3, 1.15, 0]}
  - {shape: sphere, material: cylindrical, rotate: [0, 160, 0], translate: [1.3, 1.15, 0]}
  - {shape: sphere, material: spherical, rotate: [0, 160, 0], translate: [-1.3, -1.15, 0]}
  - {shape: sphere, material: box, rotate: [0, -35, 0], translate: [1.3, -1.15, 0]}
