# The fractional problem's υ_z and c at z = 3 and 4, as sharply as a few CPU hours allow.
# Every shard takes about the same time, and `seeds` puts them where the fits gain most. The counts
# were chosen once, from the errors and the shape of the first third of the data.

preset: upsilon
seed: 6
law: exponential

finite_size:
  problems: fmp
  z: [3, 4]
  sizes:
    z=3: [8, 10, 12, 14, 16, 20, 24, 32, 48, 64, 96, 256]
    z=4: [8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 20, 21, 24, 25, 32, 33, 48, 49, 64, 65, 96, 97]
  samples: 8e7/n
  seeds:
    z=3: {n<=16: 3, n=20: 5, n=24: 10, n=32: 16, n=48: 22, n=64: 10, n=96: 66, default: 190}
    z=4: {n<=21: 1, n<=25: 2, n<=33: 3, n<=49: 2, n<=65: 3, default: 23}

fit:
  min_size: 8
