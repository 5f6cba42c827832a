# A galaxy of 10,000 instances of one square. Light adds up in any order, so nothing is sorted.
camera: {eye: [0, 4.6, 6.6], target: [0, -0.45, 0], near: 0.1, far: 100}
lights: []
objects:
  - name: stars
    mesh: {positions: [[-1, -1, 0], [1, -1, 0], [1, 1, 0], [-1, 1, 0]], indices: [0, 1, 2, 0, 2, 3]}
    instances: 10000
    material:
      shader:
        vert: star.vert
        frag: star.frag
        uniforms: {light: 0.0007, core: [0.55, 0.3, 0.15], rim: [0.12, 0.26, 0.62]}
passes:
  - {name: galaxy, blend: add, depth_write: false, clear: [0.002, 0.002, 0.006, 1]}
picture: galaxy
render: {tonemap: aces}
