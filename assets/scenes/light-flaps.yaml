# Warn's studio light: a spot whose flaps cut its light off at planes.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
ambient: [0.03, 0.04, 0.07]
lights:
  - type: spot
    position: [-1.5, 4, 4]
    direction: [1.5, -3.4, -4.2]
    color: [1.4, 1.15, 0.8]
    cutoff: 40
    exponent: 8
    flaps: {x: {min: -1.4, max: 1.4}, y: {max: 1.7}, z: {max: 1.7}}
materials:
  plaster: {diffuse: 0.8, specular: 0.3, shininess: 60}
objects:
  - {shape: plane, material: {diffuse: 0.7}, scale: 12}
  - {shape: plane, material: {diffuse: 0.7}, scale: 12, rotate: [90, 0, 0], translate: [0, 12, -2], shadow: false}
  - {shape: sphere, material: plaster, scale: 0.75, translate: [0.1, 0.75, 0]}
  - {shape: cube, material: plaster, scale: 0.42, rotate: [0, 35, 0], translate: [-1.55, 0.42, 0.4]}
  - {shape: torus, material: plaster, scale: 0.62, translate: [1.5, 0.186, 0.9]}
render: {shadows: map}
