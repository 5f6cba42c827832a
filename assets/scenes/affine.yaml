# A cube and a floor of two triangles a face, which --interpolation affine bends along their diagonals.
version: 1
camera: {azimuth: -8, elevation: 32, fov: 60}
objects:
  - {shape: plane, scale: 1.6, material: {diffuse_map: builtin:checker}}
  - {shape: cube, scale: 0.5, rotate: [0, -20, 0], translate: [-0.8, 0.5, -0.9], material: {diffuse_map: {file: builtin:uv, scale: 0.5, offset: [0.5, 0.375]}}}
render: {shadows: map}
