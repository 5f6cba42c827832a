# Banded light and inked outlines.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
background: "#bfe0ee"
ambient: [0.2, 0.22, 0.32]
lights:
  - {type: directional, direction: [0.6, -0.7, -0.45], color: [0.85, 0.8, 0.68]}
materials:
  red: {diffuse: "#f0503c", specular: 0.7, shininess: 60}
  yellow: {extends: red, diffuse: "#ffc93c", toon_bands: 2}
  teal: {extends: red, diffuse: "#2cb5a8", toon_bands: 4}
objects:
  - {shape: cylinder, material: {diffuse: "#fff4dc"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: torus-knot, detail: 200, material: red, scale: 1.2, translate: [0, 1, -0.5]}
  - {shape: sphere, detail: 48, material: yellow, scale: 0.5, translate: [1.5, 0.5, 0.8]}
  - {shape: cube, material: teal, scale: 0.4, rotate: [0, 40, 0], translate: [-1.5, 0.4, 0.8]}
render: {shading: toon, shadows: map}
