// What the population says about the infinite tree: its cost, self-loops and fields.
#pragma once

#include <vector>

#include "cavity/population.hpp"

namespace rrg::cavity {

// Equal bins on [low, high).
struct Bins {
  float low, high;
  int count;
};

// Sums over each batch of sweeps.
struct TreeSeries {
  std::vector<double> stars;  // how many were measured
  std::vector<double> excess, loop_cost, loops;
  std::vector<double> histogram;  // batches x bins, scaled to estimate counts of `stars` fields
};

// Each new field gets one more branch, which makes a whole vertex of the tree.
TreeSeries measure_tree(const Dynamics& dynamics, const Bins& bins);

}  // namespace rrg::cavity
