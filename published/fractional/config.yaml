# The fractional problem's υ_z and c at z = 3 and 4, as sharply as a few CPU hours allow.
# Every shard takes about the same time, and `seeds` puts them where the fits gain most.

preset: upsilon
seed: 6
law: exponential

finite_size:
  problems: fmp
  z: [3, 4]
  sizes:
    z=3: [8, 10, 12, 14, 16, 20, 24, 32, 48, 64, 96]
    z=4: [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 20, 21, 24, 25, 32, 33, 48, 49, 64, 65]
  samples: 8e7/n
  seeds:
    z=3: {n<=20: 3, n=24: 6, n=32: 16, n=48: 16, n=64: 4, default: 30}
    z=4: 1

fit:
  min_size: 8
