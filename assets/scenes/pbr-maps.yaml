# glTF's maps under the studio's lights: metal and roughness, normals and occlusion, and emission.
version: 1
camera: {eye: [0, 2.9, 7.4], target: [0, 0.55, 0], fov: 32}
materials:
  plates: {diffuse: "#e6a878", metallic: 1, roughness: 1, metallic_roughness_map: {file: builtin:metal-rough, scale: [3, 1.5]}}
  bricks: {diffuse_map: builtin:bricks, normal_map: builtin:bricks-normal, occlusion_map: builtin:bricks-height, roughness: 0.7}
  tower: {diffuse: "#2a3244", roughness: 0.3, emission: 1.5, emission_map: {file: builtin:windows, scale: [0.5, 1]}}
objects:
  - {shape: cylinder, material: {diffuse: "#8d929c", roughness: 0.8}, scale: [2.6, 0.06, 2.6], translate: [0, -0.06, 0], shadow: false}
  - {shape: sphere, material: plates, scale: 0.9, translate: [0.05, 0.9, 0.5]}
  - {shape: cube, material: bricks, scale: 0.55, rotate: [0, 35, 0], translate: [-1.6, 0.55, 0]}
  - {shape: cube, material: tower, scale: [0.42, 0.95, 0.42], rotate: [0, -35, 0], translate: [1.6, 0.95, -0.4]}
render: {shading: pbr, shadows: map, tonemap: neutral}
