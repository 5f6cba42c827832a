# A coarse knot, on which the shading modes differ. Try --shading flat, gouraud or hidden-line.
version: 1
camera: {eye: [0.9, 0.7, 4.1], target: [0, 0.05, 0], fov: 31}
objects:
  - {shape: torus-knot, detail: 84, material: {diffuse: "#e8873a", specular: 0.6, shininess: 40}}
