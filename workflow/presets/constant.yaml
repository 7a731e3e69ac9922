# Is b √J3 one constant C, and how are long cycles cut off?
# docs/results.md has the result.
# The seed differs from the other presets', so that they test the stored C on independent data.

seed: 3
law: [exponential, uniform, gamma(2)]

finite_size:
  problems: gap
  z: [3, 4, 6]
  sizes: [12, 16, 20, 24, 32, 48, 64, 96, 128, 256, 512]
  cpu_hours: # a solve tells most about C at small z
    z=3: 0.145 per series
    z=4: 0.105 per series
    default: 0.06 per series

instances:
  problems: fmp
  z: [3, 4, 6]
  sizes: {z=6: 512, default: [128, 512, 2048]}
  samples: {z=3: 1e4, default: 5e3}

large_z: false
complete: false
population: false
cycles: false
swaps: false

fit:
  min_size: 12

jobs:
  minutes: 1.5
