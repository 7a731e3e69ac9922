# Is the cycle-independent constant zero? About an hour on two cores, for both weight laws.
# The seed differs from the standard preset's, so that the two runs can be pooled; that run has
# the other problems under the exponential law.

seed: 2
law: [exponential, uniform]

finite_size:
  problems: [ap, fmp, lmp, gap]
  z: [3, 4]
  sizes:
    fmp: &sizes [10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512]
    uniform: *sizes
    default: []
  samples: # about the same time at every size
    fmp:
      exponential: {z=3: 2.5e7/n, default: 1.8e7/n}
      default: {z=3: 4e6/n, default: 3e6/n}
    gap: 3e6/n
    default: 8e5/n
  seeds: # small sizes fix the higher terms cheaply; N = 256 then decides the 1/N coefficient
    n<=16: 1
    n<=24: 3
    n<=48: 6
    n=64: 10
    n<=128: 3
    n=256: 46
    n<=384: 8
    default: 2

large_z: false
complete: false
population: false
cycles: false
swaps: false

fit:
  min_size: 10

jobs:
  minutes: 1.5
