# A room seen from outside: culling hides the walls that turn their backs to the camera.
version: 1
camera: {azimuth: 35, elevation: 25}
materials:
  wall: {diffuse: "#9db8d0"}
objects:
  - {shape: plane, material: {diffuse_map: builtin:tiles}}
  - {shape: plane, material: wall, scale: [1, 1, 0.6], rotate: [90, 0, 0], translate: [0, 0.6, -1]}
  - {shape: plane, material: wall, scale: [1, 1, 0.6], rotate: [90, 90, 0], translate: [-1, 0.6, 0]}
  - {shape: plane, material: wall, scale: [1, 1, 0.6], rotate: [90, 180, 0], translate: [0, 0.6, 1]}
  - {shape: plane, material: wall, scale: [1, 1, 0.6], rotate: [90, 270, 0], translate: [1, 0.6, 0]}
  - {name: mirrored, shape: torus-knot, detail: 160, scale: [-0.6, 0.6, 0.6], rotate: [0, 30, 0], translate: [0, 0.5, 0], material: {diffuse: "#e5533d", specular: 0.4}}
render: {cull: true}
