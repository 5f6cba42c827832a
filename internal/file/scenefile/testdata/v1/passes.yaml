version: 1
objects:
  - name: dot
    mesh: {primitive: points, positions: [[0, 0, 0]], attributes: {size: [12]}}
    instances: 2
    instance_attributes: {offset: [[-1, 0], [1, 0]]}
passes:
  - {name: lamp, cube: true, size: 16x16, outputs: [], camera: {eye: [0, 0, 0], far: 9}, cull: front}
  - {name: half, draw: [dot], scale: 0.5, outputs: [rgba8, rgba16f], clear: [0, 0, 1, 0.5]}
  - name: over
    draw: screen
    onto: half
    blend: add
    depth_test: less-equal
    depth_write: false
    shader: {frag: glsl/tint.frag, uniforms: {faces: {pass: lamp}}, textures: {depths: {pass: lamp.depth, wrap: clamp}}}
picture: over.1
