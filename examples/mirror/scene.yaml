# A mirror shows what a second camera sees: the first one, reflected in the glass.
# A `camera` key would stay put. reflect.vert makes the second camera from the first, so it follows when you orbit.
camera: {eye: [2.6, 3.4, 7.9], target: [0, 0.6, 0], near: 0.5, far: 100} # a fitted far plane would cut the reflection off
background: &backdrop "#27313f"
lights: []
materials:
  paint: {shader: paint.frag}
objects:
  - {name: floor, shape: cylinder, scale: [3.2, 0.1, 3.2], translate: [0, -0.1, 0], material: {extends: paint, diffuse: "#b9b3a8"}}
  - {name: ball, shape: sphere, detail: 48, scale: 0.5, translate: [1.4, 0.5, 0.4], material: {extends: paint, diffuse: "#e0503a"}}
  - {name: knot, shape: torus-knot, detail: 160, scale: 0.75, translate: [-1.5, 0.75, 0.6], material: {extends: paint, diffuse: "#2fb0a5"}}
  - {name: gem, shape: octahedron, scale: 0.4, translate: [0, 0.4, 1.7], material: {extends: paint, diffuse: "#8f7ae5"}}
  - {name: frame, shape: cube, scale: [2.4, 1.3, 0.05], translate: [0, 1.3, -1.06], material: {extends: paint, diffuse: "#d9a441"}}
  - name: glass
    shape: plane
    scale: [2.3, 1, 1.2]
    rotate: [90, 0, 0]
    translate: [0, 1.3, -1]
    material: {shader: {frag: glass.frag, uniforms: {tint: [0.72, 0.84, 0.88]}, textures: {reflection: {pass: behind, wrap: clamp}}}}
passes:
  - name: behind
    draw: [floor, ball, knot, gem]
    scale: 2 # a pass takes one sample a pixel, and this smooths its edges
    clear: *backdrop
    shader:
      vert: reflect.vert
      frag: paint.frag
      defines: {REFLECTED: 1}
      uniforms: {plane: [0, 0, 1, 1]} # the glass: z + 1 = 0
