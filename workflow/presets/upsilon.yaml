# Is the cycle-independent constant zero? It runs under both built-in laws.
# The seed differs from the standard preset's, so that the two runs can be pooled; that run has
# the other problems under the exponential law.

seed: 2
law: [exponential, uniform]

finite_size:
  problems: [ap, fmp, lmp, gap]
  z: [3, 4]
  sizes:
    fmp: # odd sizes sharpen its fit
      default: &even [10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512]
      z=4:
        penalty=none:
          [10, 11, 12, 13, 14, 15, 16, 17, 20, 21, 24, 25, 32, 33, 48, 49,
           64, 65, 96, 97, 128, 129, 192, 193, 256, 257, 384, 512]
        default: *even
    uniform: *even
    default: []
  cpu_hours:
    fmp: {exponential: 0.63 per series, default: 0.11 per series}
    gap: 0.055 per series
    default: 0.03 per series

large_z: false
complete: false
population: false
cycles: false
swaps: false

fit:
  min_size: 10

jobs:
  minutes: 1.5
