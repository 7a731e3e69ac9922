// Proof of optimality by linear-programming duality, independent of how the answer was found.
#pragma once

#include <vector>

#include "matching/cover.hpp"

namespace rrg {

// Nested odd sets of vertices, as a forest. Nodes below n are the vertices, the rest are sets.
struct OddSets {
  std::vector<int> parent;    // kNone for an outermost node
  std::vector<double> value;  // z >= 0; unused for vertices
};

// The slack of an edge is w - y_u - y_v + Σ z over the sets that hold both ends. A perfect cover
// that fills every set (all its vertices but one are matched inside) costs at most
// Σ_used |slack| + Σ_unused max(0, -slack) more than the optimum. It is accepted if this bound is
// within kTolerance of Σ m_e |w_e|, and the duals are too small for rounding to hide a violation.
class Certificate {
 public:
  static constexpr double kTolerance = 1e-14;

  bool holds_for_fractional(const Graph& graph, const double* weights, const Cover& cover,
                            const std::vector<double>& y);
  bool holds_for_matching(const Graph& graph, const double* weights, const Cover& cover,
                          const std::vector<double>& y, const OddSets& sets);

 private:
  bool fills_every_set(const Graph& graph, const Cover& cover, const OddSets& sets);
  int find(int node);

  std::vector<double> shared_;  // per edge: Σ z over the sets that hold both ends
  std::vector<double> depth_;   // per node: Σ z over it and the sets around it
  std::vector<int> count_, child_, sibling_, merged_into_;
};

}  // namespace rrg
