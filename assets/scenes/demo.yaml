# A knot, a mirror ball and bump-mapped bricks on a terrace above a lake.
version: 1
camera: {eye: [0, 2.1, 7.2], target: [0, 1.1, 0], fov: 32}
environment: {panorama: builtin:sky, rotate: -18}
ambient: [0.19, 0.23, 0.32]
lights:
  - {type: directional, direction: [0.702, -0.6, -0.382], color: [1.3, 1.14, 0.9]}
materials:
  tiles: {diffuse_map: {file: builtin:tiles, mapping: box, scale: 5, rotate: 45}, diffuse: 0.92}
  bricks:
    diffuse_map: {file: builtin:bricks, scale: [4, 0.5]}
    bump_map: {file: builtin:bricks-height, scale: [4, 0.5]}
    bump_scale: 0.016
  stone: {diffuse: "#ddd4c2", specular: 0.2, reflectivity: 0.02}
  lacquer: {diffuse: "#cc2e12", specular: 0.9, shininess: 160, reflectivity: 0.025}
  mirror: {diffuse: 0.015, specular: 1, shininess: 900, reflectivity: 0.85}
  dimpled:
    diffuse: "#e0a020"
    bump_map: {file: builtin:dimples-height, scale: [4, 2]}
    bump_scale: 0.012
    specular: 0.8
    shininess: 90
    reflectivity: 0.07
objects:
  - {name: terrace, shape: cylinder, material: tiles, detail: 256, scale: [5.2, 0.1, 5.2], translate: [0, -0.1, 1.2], shadow: false}
  - {name: pedestal, shape: cylinder, material: bricks, scale: [0.8, 0.27, 0.8], translate: [-2.45, 0.27, -0.5]}
  - {name: cap, shape: cylinder, material: stone, scale: [0.86, 0.03, 0.86], translate: [-2.45, 0.57, -0.5]}
  - {name: dimpled, shape: sphere, material: dimpled, scale: 0.66, rotate: [15, 0, 20], translate: [-2.45, 1.26, -0.5]}
  - {name: knot, shape: torus-knot, material: lacquer, scale: 1.4, rotate: [0, -22, 0], translate: [-0.1, 1.158, 0.1]}
  - {name: mirror, shape: sphere, material: mirror, scale: 0.8, translate: [2.05, 0.8, 1]}
render: {shadows: map}
