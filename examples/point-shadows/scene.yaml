# Point shadows: a lamp shines every way, so its shadow map is a cube.
camera: {eye: [3.1, 5, 7.4], target: [0, 0.1, 0]}
background: 0
lights: []
materials:
  lit:
    diffuse: "#d8d0c8"
    shader:
      frag: lit.frag
      uniforms: {lamp: &lamp [0, 1.4, 0], lamplight: [5, 2.9, 1.3], nightlight: [0.018, 0.028, 0.055]}
      textures: {distances: {pass: lamp}}
objects:
  - {name: bulb, shape: sphere, detail: 24, scale: 0.14, translate: *lamp, material: {diffuse: 0, emission: [12, 9, 5]}}
  - {name: floor, shape: plane, scale: 40, material: lit}
  - &pillar {name: pillar, shape: cylinder, detail: 32, scale: [0.2, 0.5, 0.2], translate: [2, 0.5, 0], material: lit}
  - {<<: *pillar, translate: [1.41, 0.5, 1.41]}
  - {<<: *pillar, translate: [0, 0.5, 2]}
  - {<<: *pillar, translate: [-1.41, 0.5, 1.41]}
  - {<<: *pillar, translate: [-2, 0.5, 0]}
  - {<<: *pillar, translate: [-1.41, 0.5, -1.41]}
  - {<<: *pillar, translate: [0, 0.5, -2]}
  - {<<: *pillar, translate: [1.41, 0.5, -1.41]}
  - {name: ball, shape: sphere, detail: 32, scale: 0.3, translate: [-0.9, 0.3, 0.35], material: {extends: lit, diffuse: "#3fa8a0"}}
passes:
  - name: lamp
    cube: true
    size: 384x384
    draw: [pillar, ball] # the bulb would hide everything, and the floor hides nothing
    clear: 100 # further than anything that is lit
    shader: distance.frag
    camera: {eye: *lamp, near: 0.1, far: 10}
render: {tonemap: aces}
