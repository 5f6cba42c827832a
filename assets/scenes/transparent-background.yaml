# A knot in a bubble with nothing behind it, for a PNG to lay over any page.
version: 1
camera: {view: front}
background: [0, 0, 0, 0]
objects:
  - {shape: torus-knot, detail: 160, material: {diffuse: "#e5533d", specular: 0.5, shininess: 80}}
  - {shape: sphere, scale: 1.2, material: {diffuse: "#7cc4ff", specular: 2, shininess: 120, opacity: 0.2}}
