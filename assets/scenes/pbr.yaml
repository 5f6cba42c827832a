# Gold above and red plastic below, from polished to rough, under the sun and the sky.
version: 1
camera: {view: front, fov: 20}
environment: {panorama: builtin:sky, hidden: true}
background: "#30343c"
lights:
  - {type: directional, direction: [0.55, -0.6, -0.58], color: [0.9, 0.82, 0.7]}
materials:
  gold: {shading: pbr, diffuse: [1, 0.71, 0.29], metallic: 1}
  plastic: {shading: pbr, diffuse: [0.8, 0.05, 0.03]}
objects:
  - {shape: sphere, translate: [-2.2, 1.15, 0], material: {extends: gold, roughness: 0.05}}
  - {shape: sphere, translate: [0, 1.15, 0], material: {extends: gold, roughness: 0.35}}
  - {shape: sphere, translate: [2.2, 1.15, 0], material: {extends: gold, roughness: 0.7}}
  - {shape: sphere, translate: [-2.2, -1.15, 0], material: {extends: plastic, roughness: 0.05}}
  - {shape: sphere, translate: [0, -1.15, 0], material: {extends: plastic, roughness: 0.35}}
  - {shape: sphere, translate: [2.2, -1.15, 0], material: {extends: plastic, roughness: 0.7}}
render: {tonemap: neutral}
