# Every part of a study, at the least effort.
finite_size: {problems: [mp, fmp], z: 3, sizes: [16, 24, 32, 48, 64], samples: 200, seeds: 2}
large_z: {problems: mp, z: [3, 4], sizes: 64, samples: 200, seeds: 1}
complete: {problems: ap, sizes: [8, 12], samples: 200, seeds: 1}
population: {problems: lmp, z: 3, size: 1e4, sweeps: 100, seeds: 2}
cycles: {problems: mp, z: 3, lengths: 3, size: 1e4, sweeps: 100, seeds: 1}
swaps: {problems: mp, z: 3, lengths: 3, sizes: [32, 48, 64], samples: 200, seeds: 1}
fit: {min_size: 16, order: 2}
figures: {dpi: 40}
