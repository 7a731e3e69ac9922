# Sharper finite-size fits than the default study gives. Keys: docs/workflow.md.

finite_size:
  problems: [mp, ap, fmp, lmp, gap]
  z: [3, 4]
  sizes:
    default: &even [16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024]
    fmp: # odd sizes sharpen its fit
      z=4:
        penalty=none:
          [16, 17, 20, 21, 24, 25, 32, 33, 48, 49,
           64, 65, 96, 97, 128, 129, 192, 193, 256, 257, 384, 512, 1024]
        default: *even
      default: *even
  cpu_hours: # matching's coefficients are sharper as fmp plus gap, so mp itself gets little
    mp: 0.035 per series
    gap: 0.19 per series
    default: 0.11 per series

large_z:
  problems: [mp, lmp]
  z: 3..15
  sizes: 4096
  samples: 128

complete:
  problems: [mp, ap, fmp, lmp, gap]
  sizes: [8, 12, 16, 24, 32, 48, 64, 96]
  samples: 8e6/n^2

population:
  problems: [mp, lmp]
  z: 3..15
  size: 1e6
  sweeps: 100
  seeds: {z<=4: 4, default: 1}

cycles:
  problems: [mp, fmp, lmp]
  z: [3, 4, 5, 6, 8, 10, 15]
  lengths:
    mp: {z=3: 3..15, z=4: 3..10, default: [3, 5]}
    fmp: {z=3: 3..10, default: []}
    lmp: {z=3: 3..10, default: 3}
  size: 2e5
  sweeps: 200

swaps:
  problems: [mp, fmp, lmp]
  z: {mp: [3, 4], default: 3}
  lengths: 3..5
  sizes: [20, 40, 160]
  samples: {z=3: 2e5, default: 6e4}

jobs:
  minutes: 1.5
