# Is the cycle-independent constant zero? Under an hour on two cores, for both weight laws.
# The seed differs from the standard preset's, so that the two runs can be pooled.

seed: 2
law: [exponential, uniform]

finite_size:
  problems: [ap, fmp, lmp, gap]
  z: [3, 4]
  sizes:
    gap:
      uniform: [16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 512]
      default: [] # the standard preset has it
    default: [12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 256]
  samples: 1e7/n # about the same time at every size
  seeds: # the 1/N coefficient gains most from N near 100
    fmp:
      exponential:
        z=3: {n<=20: 6, n<=64: 14, n<=128: 44, default: 6}
        default: {n<=20: 3, n<=64: 7, n<=128: 22, default: 3}
      default: {n<=20: 1, n<=64: 2, n<=128: 8, default: 1}
    default: 1

large_z: false
complete: false
population: false
cycles: false
swaps: false

fit:
  min_size: 12

jobs:
  minutes: 1
