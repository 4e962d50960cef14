domain: {min: [-0.3 m, -0.3 m, -0.3 m], max: [0.3 m, 0.3 m, 0.3 m]}
boundary: {kind: upml, thickness: 0.3 m}
cells: 8
duration: 8 ns
objects:
  - shape: {kind: box, center: [50 mm, 0, -20 mm], size: [0.2 m, 0.25 m, 0.17 m]}
    material:
      poles:
        - {kind: drude, plasma: 200 MHz}
sources:
  - kind: dipole
    position: [-0.13 m, 70 mm, 0.11 m]
    direction: [1, -2, 1.5]
    waveform: {kind: gaussian, frequency: 300 MHz, bandwidth: 400 MHz}
monitors:
  - {kind: probe, name: p, position: [0.17 m, -0.1 m, 50 mm], component: Ey}
solver: {kind: qtt, rank: 16}
