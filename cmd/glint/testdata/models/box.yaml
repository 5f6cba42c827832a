version: 1
objects: [{name: box, shape: cube}]
render: {size: 32x24}
