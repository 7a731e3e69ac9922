// The cavity estimate of a cycle term: (z - 1)^length times the cost of a cycle minus that of a
// chain, per vertex, with the same weights and fields in both.
//
// The two differ only if the path between them passes a field on from end to end, and about one
// in z - 1 such paths survives each further vertex. So the paths of a tile grow together, copies
// of the survivors replace the others, and the tile is weighted by the fractions that survived.
// The mean is unchanged, and the variance no longer grows as (z - 1)^length.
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

// The `shift` of close_paths for one given path, where weight[i] leads into vertex i.
float cycle_shift(const std::vector<float>& weight, const std::vector<float>& outside, float field,
                  bool fractional);

}  // namespace rrg::cavity
