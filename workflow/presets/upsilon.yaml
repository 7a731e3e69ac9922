# Is the cycle-independent constant zero? About 20 minutes on two cores, for both weight laws.
# The seed differs from the standard preset's, so that the two runs can be pooled; that run has
# the larger sizes, and the other problems under the exponential law.

seed: 2
law: [exponential, uniform]

finite_size:
  problems: [ap, fmp, lmp, gap]
  z: [3, 4]
  sizes:
    fmp: [12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 256]
    exponential: []
    lmp: [12, 16, 24, 32, 48, 64, 96]
    ap: [16, 24, 32, 48, 64, 96, 128]
    gap: [20, 24, 32, 48, 64, 96, 128, 256]
  samples: 1e7/n # about the same time at every size
  seeds: # the 1/N coefficient gains most from N near 100
    fmp:
      exponential:
        z=3: {n<=20: 3, n<=64: 4, n=96: 34, n=128: 11, default: 1}
        default: {n<=20: 1, n<=64: 2, n<=128: 7, default: 1}
      default: {n<=64: 1, n<=128: 2, default: 1}
    default: 1

large_z: false
complete: false
population: false
cycles: false
swaps: false

fit:
  min_size: 12

jobs:
  minutes: 0.5
