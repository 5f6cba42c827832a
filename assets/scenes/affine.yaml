# A cube and a floor of two triangles a face, which --interpolation affine bends along their diagonals.
version: 1
camera: {eye: [1.6, 2.2, 3.8], target: [0, -0.05, 0.2], fov: 46}
objects:
  - {shape: plane, scale: 1.6, material: {diffuse_map: builtin:checker}}
  - {shape: cube, scale: 0.55, rotate: [0, -15, 0], translate: [0, 0.55, 0], material: {diffuse_map: {file: builtin:uv, scale: 0.5, offset: [0.5, 0.375]}}}
render: {shadows: map}
