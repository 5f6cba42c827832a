# Shadow volumes of open sheets, seen from inside the shadow of a roof.
version: 1
camera: {eye: [0, 1.7, 5.5], target: [0, 0.85, 0], fov: 40}
background: "#a9c8e8"
ambient: [0.16, 0.2, 0.28]
lights:
  - {type: directional, direction: [0.35, -1, -0.2], color: [0.95, 0.88, 0.72]}
objects:
  - {name: floor, shape: cylinder, scale: [6, 0.06, 6], translate: [0, -0.06, 2], shadow: false}
  - {name: roof, shape: plane, scale: [1.3, 1, 2.8], translate: [-1.1, 2.3, 4.2], material: {diffuse: "#e5533d"}}
  - {name: sheet, shape: plane, scale: 0.7, rotate: [35, 25, 0], translate: [-1.2, 1.1, -0.3], material: {diffuse: "#ecc440"}}
  - name: sail
    material: {diffuse: "#2fb0a0"}
    mesh: {positions: [[0.2, 0.5, 0.5], [1.8, 0.9, 0.3], [0.6, 1.9, -1]]}
  - {name: ball, shape: sphere, detail: 48, scale: 0.35, translate: [1.35, 0.35, 1.4], material: {diffuse: "#e8e4dc", specular: 0.4}}
render: {shadows: volume}
