# For --backend ray: shadows take the colour of the panes and the glass that they pass, and keep a cut-out's holes.
version: 1
camera: {eye: [0, 4.6, 8.2], target: [0, 0.35, 0.5], fov: 30}
ambient: [0.07, 0.075, 0.095]
lights:
  - {type: spot, position: [-2.2, 6, -8], direction: [2.2, -6, 7.6], cutoff: 30, penumbra: 17, color: [1.7, 1.63, 1.5]}
  - {type: directional, direction: [0.2, -0.15, -1], color: 0.35, shadow: false}
materials:
  floor: {diffuse: 0.85}
  pane: {shading: pbr, roughness: 0, transmission: 1, ior: 1.0001}
  leaves: {diffuse_map: builtin:leaves, alpha: cutout, diffuse: 1.6}
objects:
  - {name: floor, shape: plane, material: floor, scale: 30}
  - {name: cyan, shape: plane, material: {extends: pane, diffuse: [0.08, 0.75, 0.95]}, scale: [0.7, 1, 0.95], rotate: [90, 0, 0], translate: [-2.4, 0.95, -1.2]}
  - {name: magenta, shape: plane, material: {extends: pane, diffuse: [0.95, 0.1, 0.6]}, scale: [0.7, 1, 0.95], rotate: [90, 0, 0], translate: [-1.4, 0.95, -0.8]}
  - {name: yellow, shape: plane, material: {extends: pane, diffuse: [0.98, 0.85, 0.06]}, scale: [0.7, 1, 0.95], rotate: [90, 0, 0], translate: [-0.4, 0.95, -0.4]}
  - name: ball
    shape: sphere
    material: {shading: pbr, diffuse: [0.45, 0.95, 0.6], roughness: 0.05, transmission: 1, reflectivity: 0.06}
    scale: 0.55
    translate: [0.95, 0.55, 1]
  - {name: screen, shape: plane, material: leaves, scale: 0.9, rotate: [90, 0, 0], translate: [1.9, 0.9, -0.9]}
