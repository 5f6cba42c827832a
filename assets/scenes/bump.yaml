# Height maps tilt the normals of smooth shapes; their outlines stay smooth.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
materials:
  water: {diffuse: "#3f86a8", specular: 0.5, shininess: 30, bump_map: builtin:ripples-height, bump_scale: 0.02}
  golf: {diffuse: 0.85, specular: 0.4, shininess: 60, bump_map: {file: builtin:dimples-height, scale: [4, 2]}, bump_scale: 0.016}
  clay: {diffuse: "#c8704a", bump_map: builtin:bricks-height, bump_scale: 0.02}
objects:
  - {shape: cylinder, material: water, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, material: golf, scale: 0.9, translate: [1.1, 0.9, 0.3]}
  - {shape: cube, material: clay, scale: 0.75, rotate: [0, 35, 0], translate: [-1.15, 0.75, -0.1]}
render: {shadows: map}
