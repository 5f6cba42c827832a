# A knot, a mirror ball, marble and bricks on a tiled floor under the sky.
version: 1
camera: {eye: [0.6, 2.3, 7.4], target: [0, 0.95, 0], fov: 32}
environment: builtin:sky
ambient: [0.2, 0.23, 0.29]
lights:
  - {type: directional, direction: [0.55, -0.6, -0.58], color: [1, 0.93, 0.8]}
materials:
  floor:
    diffuse_map: {file: builtin:tiles, scale: 5}
    specular_map: {file: builtin:tiles-gloss, scale: 5}
    specular: 0.25
    shininess: 64
  lacquer: {diffuse: "#c8321e", specular: 0.6, shininess: 120, reflectivity: 0.06}
  mirror: {diffuse: 0.02, specular: 1, shininess: 400, reflectivity: 0.85}
  marble: {solid: {pattern: marble, scale: 1.5}, specular: 0.35, shininess: 90}
  bricks: {diffuse_map: builtin:bricks, normal_map: builtin:bricks-normal}
objects:
  - {name: floor, shape: plane, material: floor, scale: 12}
  - {name: knot, shape: torus-knot, material: lacquer, scale: 1.3, rotate: [0, -15, 0], translate: [0, 1.075, -0.4]}
  - {name: ball, shape: sphere, material: mirror, scale: 0.7, translate: [2.15, 0.7, 0.5]}
  - {name: block, shape: cube, material: bricks, scale: 0.6, rotate: [0, 35, 0], translate: [-2.3, 0.6, 0]}
  - {name: pebble, shape: sphere, material: marble, scale: 0.42, translate: [-1, 0.42, 1.5]}
render: {shadows: map}
