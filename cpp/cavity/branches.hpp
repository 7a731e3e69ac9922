// How many branches a vertex of the tree has, when the degrees vary.
#pragma once

#include <vector>

namespace rrg::cavity {

// A vertex that is found by way of `taken` of its edges has the degree d with a probability in
// proportion to chances[d] d!/(d - taken)!. Its other d - taken edges are its branches.
struct Branches {
  Branches(const std::vector<double>& chances, int taken);

  int least = 0;               // every vertex has this many
  std::vector<double> beyond;  // beyond[k] is the chance of more than least + k; empty if regular
  double ways = 0;             // the mean of d!/(d - taken)! over all vertices
};

}  // namespace rrg::cavity
