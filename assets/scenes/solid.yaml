# Marble and wood carved from Perlin noise, with no image and no coordinates.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
materials:
  marble: {solid: {pattern: marble, base: "#f0ece4", vein: "#2e4a48", scale: 1.3}, specular: 0.4, shininess: 90}
  wood: {solid: {pattern: wood, base: "#dba768", vein: "#7a4420", scale: 5}, specular: 0.12}
objects:
  - {name: stage, shape: cylinder, material: {diffuse: "#8d929c"}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, material: marble, scale: 0.95, translate: [1.15, 0.95, 0.2]}
  - {shape: cube, material: wood, scale: 0.75, rotate: [90, 35, 0], translate: [-1.1, 0.75, 0]}
render: {shadows: map}
