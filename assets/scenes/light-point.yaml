# A warm and a cool lamp, whose light falls off with distance.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
ambient: 0.015
lights:
  - {type: point, position: [-1.3, 1.7, 1.1], color: [2.2, 1.1, 0.4], falloff: {constant: 1, quadratic: 0.7}}
  - {type: point, position: [1.9, 1.3, -0.7], color: [0.3, 0.8, 2], falloff: {constant: 1, linear: 0.3, quadratic: 0.7}, range: 6}
materials:
  plaster: {diffuse: 0.8, specular: 0.3, shininess: 60}
objects:
  - {shape: plane, material: {diffuse: 0.7}, scale: 12}
  - {shape: plane, material: {diffuse: 0.7}, scale: 12, rotate: [90, 0, 0], translate: [0, 12, -2], shadow: false}
  - {shape: sphere, material: plaster, scale: 0.75, translate: [0.1, 0.75, 0]}
  - {shape: cube, material: plaster, scale: 0.42, rotate: [0, 35, 0], translate: [-1.55, 0.42, 0.4]}
  - {shape: torus, material: plaster, scale: 0.62, translate: [1.5, 0.186, 0.9]}
render: {shadows: map}
