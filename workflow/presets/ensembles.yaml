# The cost on Erdős–Rényi graphs and on a law of degrees, predicted and simulated. A few minutes.

seed: 5

finite_size:
  problems: [mp, fmp, lmp]
  z: [gnp(3), gnm(3), "degrees(1: 0.25, 3: 0.5, 4: 0.25)"]
  penalty: {lmp: none, default: 1.5} # what an unmatched vertex pays; lmp needs none
  sizes: [16, 20, 24, 32, 48, 64, 128, 256]
  cpu_hours: 0.004 per series

population:
  problems: [mp, lmp]
  z: [gnp(3), "degrees(1: 0.25, 3: 0.5, 4: 0.25)"]
  penalty: {lmp: none, default: 1.5}
  size: 1e5
  sweeps: 200

instances: # the unmatched share, the variance, and which edges are chosen
  problems: mp
  z: [3, gnp(3)]
  penalty: {gnp(3): 1.5, default: none}
  sizes: [32, 64, 128, 512]
  samples: 2e6/n

large_z: false
complete: false
cycles: false
swaps: false

jobs:
  minutes: 0.2
