# An image's alpha cuts leaves out of a ball, and out of its shadow.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
objects:
  - {shape: cylinder, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], material: {diffuse: 0.75}, shadow: false}
  - shape: sphere
    scale: 1.1
    translate: [-0.6, 1.15, 0.8]
    material: {diffuse_map: {file: builtin:leaves, scale: [2, 1]}, alpha: cutout}
render: {shadows: map}
