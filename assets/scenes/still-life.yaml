# Smooth shades from black to white, to try each --dither on.
version: 1
camera: {eye: [0, 2.2, 6], target: [0, 0.75, 0], fov: 30}
ambient: 0.1
lights:
  - {type: point, position: [-2.6, 3.2, 2.6], color: 2.3, falloff: {constant: 1, quadratic: 0.08}}
objects:
  - {shape: plane, material: {diffuse: 0.7}, scale: 12}
  - {shape: plane, material: {diffuse: [0.3, 0.5, 0.8]}, scale: 12, rotate: [90, 0, 0], translate: [0, 12, -2], shadow: false}
  - {shape: sphere, material: {diffuse: [1, 0.85, 0.5], specular: 0.4}, scale: 0.95, translate: [0.45, 0.95, 0]}
  - {shape: cube, material: {diffuse: [0.9, 0.15, 0.1]}, scale: 0.42, rotate: [0, -25, 0], translate: [-1.2, 0.42, 0.8]}
render: {shadows: map}
