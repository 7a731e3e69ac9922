# The paper's sizes and populations, with its error bars or better. For a cluster: docs/cluster.md.

finite_size:
  problems: [mp, ap, fmp, lmp, gap]
  z: [3, 4]
  sizes:
    default: &even [16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048, 4096]
    fmp: # odd sizes sharpen its fit
      z=4:
        penalty=none:
          [16, 24, 32, 33, 48, 49,
           64, 65, 96, 97, 128, 129, 192, 193, 256, 257, 384, 512, 1024, 2048, 4096]
        default: *even
      default: *even
  cpu_hours:
    fmp: {z=3: 116 per series, default: 58 per series} # the paper's smallest error bars
    ap: 50 per series
    default: 30 per series

large_z:
  problems: [mp, lmp]
  z: 3..15
  sizes: 1e5
  samples: 256
  seeds: 4

complete:
  problems: [mp, ap, fmp, lmp, gap]
  sizes: [8, 12, 16, 24, 32, 48, 64, 96, 128, 192, 256]
  samples: 4e9/n^2
  seeds: 2

population:
  problems: [mp, lmp]
  z: 3..15
  size: 1e7
  sweeps: 4000
  seeds: {z=3: 128, z=4: 16, default: 2}

cycles:
  problems: [mp, fmp, lmp]
  z: 3..15
  lengths:
    mp: {z=3: 3..15, z=4: 3..10, default: [3, 5]}
    fmp: {z=3: 3..10, default: []}
    lmp: {z=3: 3..10, default: 3}
  size: 1e8
  sweeps: 100
  seeds:
    lmp: 4
    z=3: {length=6: 560, fmp: {length<=5: 80, default: 8}, default: 8}
    default: 4

swaps:
  problems: [mp, fmp, lmp]
  z: {mp: [3, 4], default: 3}
  lengths: 3..5
  sizes: [20, 40, 80, 160, 512]
  samples: 4e6
  seeds: 8

fit:
  min_size: 32

jobs:
  minutes: 40
