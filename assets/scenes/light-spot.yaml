# Three spots: a hard cone, one dimmed by its exponent, and one with a penumbra.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
ambient: 0.02
lights:
  - {type: spot, position: [-2.6, 4, 2], direction: [1.1, -4, -1.6], color: [1.1, 0.3, 0.2], cutoff: 14}
  - {type: spot, position: [0, 4, 3], direction: [0.1, -3.3, -3], color: [1.3, 1.15, 0.8], cutoff: 30, exponent: 50}
  - {type: spot, position: [2.6, 4, 2], direction: [-1.1, -4, -1.2], color: [0.2, 0.6, 1.2], cutoff: 16, penumbra: 8}
materials:
  plaster: {diffuse: 0.8, specular: 0.3, shininess: 60}
objects:
  - {shape: plane, material: {diffuse: 0.7}, scale: 12}
  - {shape: plane, material: {diffuse: 0.7}, scale: 12, rotate: [90, 0, 0], translate: [0, 12, -2], shadow: false}
  - {shape: sphere, material: plaster, scale: 0.75, translate: [0.1, 0.75, 0]}
  - {shape: cube, material: plaster, scale: 0.42, rotate: [0, 35, 0], translate: [-1.55, 0.42, 0.4]}
  - {shape: torus, material: plaster, scale: 0.62, translate: [1.5, 0.186, 0.9]}
render: {shadows: map}
