# A lamp inside a ring of pillars throws shadows all round, from a cube of six maps.
version: 1
camera: {eye: [0, 5.5, 6.5], target: [0, -0.1, 0.2], fov: 36}
ambient: [0.02, 0.03, 0.06]
lights:
  - {type: point, position: [0, 1.2, 0], color: [3, 2.1, 1.1], falloff: {constant: 1, quadratic: 0.25}}
objects:
  - {shape: plane, scale: 12}
  - {name: bulb, shape: sphere, scale: 0.1, translate: [0, 1.2, 0], material: {diffuse: 0, emission: 1}, shadow: false}
  - &pillar {shape: cylinder, detail: 32, scale: [0.18, 0.4, 0.18], translate: [1.34, 0.4, 0.41]}
  - {<<: *pillar, translate: [0.51, 0.4, 1.30]}
  - {<<: *pillar, translate: [-0.70, 0.4, 1.21]}
  - {<<: *pillar, translate: [-1.38, 0.4, 0.21]}
  - {<<: *pillar, translate: [-1.03, 0.4, -0.95]}
  - {<<: *pillar, translate: [0.11, 0.4, -1.40]}
  - {<<: *pillar, translate: [1.16, 0.4, -0.79]}
render: {shadows: map}
