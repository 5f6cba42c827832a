# Each side of the origin has a colour of its own, so a picture's middle tells where the camera is.
version: 1
background: [0, 0, 0]
objects:
  - {name: +x, shape: cube, scale: 0.5, translate: [1, 0, 0], material: {diffuse: [1, 0, 0]}}
  - {name: -x, shape: cube, scale: 0.5, translate: [-1, 0, 0], material: {diffuse: [0, 1, 1]}}
  - {name: +y, shape: cube, scale: 0.5, translate: [0, 1, 0], material: {diffuse: [0, 1, 0]}}
  - {name: -y, shape: cube, scale: 0.5, translate: [0, -1, 0], material: {diffuse: [1, 0, 1]}}
  - {name: +z, shape: cube, scale: 0.5, translate: [0, 0, 1], material: {diffuse: [0, 0, 1]}}
  - {name: -z, shape: cube, scale: 0.5, translate: [0, 0, -1], material: {diffuse: [1, 1, 0]}}
camera: {eye: [0, 0, 8], fov: 30}
render: {size: 33x33, aa: 1, shading: unlit}
