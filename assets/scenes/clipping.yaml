# The near plane slices a knot open, and the floor runs from behind the eye to beyond the far plane.
version: 1
camera: {eye: [0.5, 1.3, 3.4], target: [0, 1, 0], fov: 44, near: 3.16, far: 14}
objects:
  - {shape: plane, scale: 1000, material: {diffuse_map: {file: builtin:tiles, scale: 600}}}
  - {shape: torus-knot, detail: 160, scale: 1.2, translate: [0, 1, 0], material: {diffuse: "#2f9c9c", specular: 0.4}}
