# A photograph, cast from its camera onto a floor and a wall, and seen from elsewhere.
version: 1
camera: {azimuth: 28, elevation: 20}
materials:
  photo:
    diffuse_map: {file: builtin:photo, projector: {eye: [0, 1.3, 5], target: [0, 0.55, -2], fov: 32}}
objects:
  - {name: lake, shape: plane, material: photo, scale: [3.2, 1, 2], translate: [0, 0, 0]}
  - {name: mountains, shape: plane, material: photo, scale: [3.2, 1, 1.4], rotate: [90, 0, 0], translate: [0, 1.4, -2]}
