# A config may give only one of finite_size.samples and finite_size.seeds, in place of its preset's
# budget. The other then comes from here. Configs and output folders of the first release rely on
# these numbers, so they must not change.
#
# `sizes` are those that a preset had before it gained odd ones. Counts keep them, and so does a
# folder that was run with them.

quick:
  sizes: [16, 24, 32, 48, 64, 96, 128, 256, 512, 1024]
  samples: {gap: 1e6/n, default: 5e5/n}
  seeds: 2

standard:
  sizes: [16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024]
  samples: {mp: 2e6/n, gap: 2e7/n, default: 6e6/n}
  seeds: {n<=24: 2, n<=128: 4, n<=256: 10, default: 3}

upsilon:
  sizes:
    fmp: &even [10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512]
    uniform: *even
    default: []
  samples:
    fmp:
      exponential: {z=3: 2.5e7/n, default: 1.8e7/n}
      default: {z=3: 4e6/n, default: 3e6/n}
    gap: 3e6/n
    default: 8e5/n
  seeds: {n<=16: 1, n<=24: 3, n<=48: 6, n=64: 10, n<=128: 3, n=256: 46, n<=384: 8, default: 2}

constant:
  samples: {z=3: 1.2e7/n, z=4: 7e6/n, default: 2.5e6/n}
  seeds: {n=12: 1, n<=24: 2, n<=64: 5, n=96: 12, n<=256: 5, default: 30}

paper:
  sizes: [16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048, 4096]
  samples: {gap: 2e9/n, default: 1e9/n}
  seeds: {fmp: {z=3: 32, default: 12}, ap: 12, default: 6}

ensembles:
  samples: 2000
  seeds: 1

# Other settings that a preset once had. A folder that was run with one of them keeps it.
earlier:
  quick:
    cpu_hours: 0.0015 per series
