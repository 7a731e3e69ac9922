# E and a on graphs that are not regular; the variance and the ranks on regular ones.

preset: ensembles
seed: 8
law: [exponential, gamma(2)]

finite_size:
  z:
    exponential: [gnp(3), gnm(3), "degrees(1: 0.25, 3: 0.5, 4: 0.25)"]
    default: [gnp(2), gnm(4.5), "degrees(0: 0.1, 1: 0.4, 2: 0.3, 6: 0.2)"]
  penalty: {lmp: none, exponential: 1.5, default: 2}
  sizes: [16, 20, 24, 32, 48, 64, 96, 128, 256, 512]
  cpu_hours: 0.025 per series

population: false

instances:
  problems: [mp, ap, lmp]
  z: {exponential: [3, 4], default: 3}
  penalty: none
  sizes: # matching comes to its limits more slowly
    mp: [24, 32, 48, 96, 384, 6144]
    default: [24, 32, 48, 96, 384]
  samples: 3e7/n

jobs:
  minutes: 1.5
