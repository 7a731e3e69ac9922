# The default study: the `quick` preset. docs/workflow.md explains every key.
#
# A part is a grid of points. To get smaller error bars and keep what is already computed, raise
# `cpu_hours`, or in the other parts `seeds`, the independent repeats of each point.
# Set a part to `false` to leave it out.

seed: 1
law: exponential # or uniform, or both in a list

finite_size: # the average optimal cost against N
  problems: [mp, ap, fmp, lmp, gap] # gap: matching minus fractional on the same instance
  z: [3, 4]
  sizes:
    default: &even [16, 24, 32, 48, 64, 96, 128, 256, 512, 1024]
    gap: # matching's 1/N term rests on the gap, and a longer reach in N steadies its fit
      z=3: [16, 24, 32, 48, 64, 96, 128, 256, 512, 1024, 2048]
      default: *even
    fmp: # its higher terms change sign with N, so odd sizes sharpen the fit; they need an even z
      z=4:
        penalty=none:
          [16, 17, 24, 25, 32, 33, 48, 49,
           64, 65, 96, 97, 128, 129, 256, 257, 512, 1024]
        default: *even
      default: *even
  # A series is one problem, law and z at all its sizes. Instead, give cpu_hours as a total, or a
  # target_error for each 1/N coefficient.
  cpu_hours:
    gap: {z=3: 0.0027 per series, default: 0.0009 per series}
    mp: {z=3: 0.0013 per series, default: 0.0011 per series}
    default: 0.0015 per series
  method: multilevel # or paper, or plain

large_z: # the average optimal cost against z
  problems: [mp, lmp]
  z: 3..15
  sizes: 2048
  samples: 64 # exact solves per seed

complete: # complete graphs
  problems: [mp, ap, fmp, lmp, gap]
  sizes: [8, 12, 16, 24, 32, 48]
  samples: 2e6/n^2

population: # population dynamics: the cavity cost and the field distribution
  problems: [mp, lmp]
  z: 3..15
  size: 1e5
  sweeps: 300

cycles: # cycle terms from a population
  problems: [mp, fmp, lmp]
  z: [3, 4, 5, 6, 8, 10, 15]
  lengths: # a value may depend on the point: the first condition that holds applies
    mp: {z=3: 3..15, z=4: 3..10, default: [3, 5]}
    fmp: {z=3: 3..10, default: []}
    lmp: {z=3: 3..10, default: 3}
  size: 1e5
  sweeps: 100

swaps: # cycle terms from edge swaps on real graphs
  problems: [mp, fmp, lmp]
  z: {mp: [3, 4], default: 3}
  lengths: 3..5
  sizes: [20, 40, 160]
  samples: {z=3: 6e4, default: 3e4}

fit:
  min_size: 16
  order: 5 # the highest power of 1/N that a fit may need; the data decide

figures:
  dpi: 200

jobs:
  minutes: 0.2 # shards are packed into jobs of about this length
  threads: 1
