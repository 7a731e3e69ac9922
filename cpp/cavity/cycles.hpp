// The cycle term from population dynamics. It is (z - 1)^length times the mean difference in cost,
// per vertex, between a cycle and a stretch of infinite chain with the same weights and fields. See
// G. Parisi, G. Perrupato and G. Sicuro, J. Stat. Mech. (2020) 033301, arXiv:1910.03504.
// If the degrees d vary, ⟨d (d - 1)⟩/z stands for z - 1.
//
// The two costs differ only if the field at the end of the path still depends on that at its start
// (Paths, in kernels.hpp). Call such a path a survivor. With each further vertex, only about one
// path in z - 1 survives, so plain sampling would give a variance that grows as (z - 1)^length.
// Here the paths of a tile grow together instead. After each vertex, copies of the survivors
// replace the others, and the tile's result is multiplied by the fraction that survived. That
// leaves the mean unchanged, and removes the growth of the variance.
#pragma once

#include <vector>

#include "cavity/population.hpp"

namespace rrg::cavity {

// Sums over each batch of sweeps.
struct CycleSeries {
  std::vector<double> paths;  // how many were measured: one for each new field
  std::vector<double> cycle_term;
};

CycleSeries measure_cycles(const Dynamics& dynamics, int length, bool fractional);

// For tests: the `shift` of close_paths() for one given path. weight[i] leads into vertex i.
float cycle_shift(const std::vector<float>& weight, const std::vector<float>& outside, float field,
                  bool fractional);

}  // namespace rrg::cavity
