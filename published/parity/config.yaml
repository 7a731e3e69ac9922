# The fractional problem's term (−1)^N/N², at other degrees and under other laws.

preset: upsilon
seed: 7
law: [exponential, uniform, gamma(2), "beta(2,1)"]

finite_size:
  problems: fmp
  z: {exponential: [6, 8], "beta(2,1)": 4, default: [4, 6]}
  sizes:
    z=4: [10, 11, 12, 13, 14, 15, 16, 17, 20, 21, 24, 25, 32, 33, 48, 49, 64, 65]
    default: [12, 13, 14, 15, 16, 17, 20, 21, 24, 25, 32, 33, 48, 49, 64, 65]
  cpu_hours: 0.05 per series
