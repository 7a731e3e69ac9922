// Measurements on the infinite tree, from population dynamics: the cost, the self-loops in use, the
// unmatched vertices, and a histogram of the fields.
#pragma once

#include <vector>

#include "cavity/population.hpp"

namespace rrg::cavity {

// Equal bins on [low, high). The fields that equal the penalty go to one more bin, after these.
struct Bins {
  float low, high;
  int count;
};

// Sums over each batch of sweeps.
struct TreeSeries {
  std::vector<double> stars;                                // how many were measured
  std::vector<double> excess, loop_cost, loops, unmatched;  // as in StarSums
  std::vector<double>
      histogram;  // batches x (bins + 1), from a sample, scaled up to all `stars` fields
};

// For each new field, one whole vertex of the tree is measured. On a regular tree that is the star
// behind the field, with one more branch.
TreeSeries measure_tree(const Dynamics& dynamics, const Bins& bins);

}  // namespace rrg::cavity
