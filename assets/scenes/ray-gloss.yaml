# For --backend ray: reflections that blur with roughness, from a mirror to satin, and frosted glass.
version: 1
camera: {eye: [0, 2.6, 9], target: [0, 0.6, 0], fov: 27}
environment: builtin:sky
ambient: [0.2, 0.22, 0.27]
lights:
  - {type: directional, direction: [0.55, -0.6, -0.58], color: [1, 0.95, 0.85]}
materials:
  floor: {diffuse: [0.6, 0.66, 0.75], diffuse_map: {file: builtin:checker, scale: 12}, reflectivity: 0.15, roughness: 0.2}
  steel: {diffuse: 0.03, specular: 0.7, reflectivity: 0.8}
  glass: {diffuse: 0.02, specular: 0.5, shininess: 120, reflectivity: 0.06, transmission: 0.9, roughness: 0.25}
objects:
  - {name: floor, shape: plane, material: floor, scale: 40}
  - {name: mirror, shape: sphere, material: {extends: steel, shininess: 600}, scale: 0.78, translate: [-2.6, 0.78, 0]}
  - {name: polished, shape: sphere, material: {extends: steel, roughness: 0.17, shininess: 200}, scale: 0.78, translate: [-0.87, 0.78, 0]}
  - {name: satin, shape: sphere, material: {extends: steel, roughness: 0.33, shininess: 50}, scale: 0.78, translate: [0.87, 0.78, 0]}
  - {name: frosted, shape: sphere, material: glass, scale: 0.78, translate: [2.6, 0.78, 0]}
  - {name: red bead, shape: sphere, material: {diffuse: "#d8321e", specular: 0.5, shininess: 90}, scale: 0.25, translate: [-1.6, 0.25, 1.4]}
  - {name: amber bead, shape: sphere, material: {diffuse: "#f0a818", specular: 0.5, shininess: 90}, scale: 0.25, translate: [1.6, 0.25, 1.4]}
render: {sampling: distributed}
