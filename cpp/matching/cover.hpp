// The form in which every solver returns its answer.
#pragma once

#include <vector>

#include "graphs/graph.hpp"

namespace rrg {

constexpr int kNone = -1;

// cover[v] is an edge at v, or kNone if v is left out. An edge named by both its ends is fully
// occupied, one named by a single end is half occupied, and a self-loop named by its vertex is
// full. A half-occupied triangle with edges 0 = (0, 1), 1 = (1, 2), 2 = (2, 0) is {0, 1, 2}.
using Cover = std::vector<int>;

// Σ m_e w_e, summed in extended precision.
inline double total_cost(const Graph& graph, const double* weights, const Cover& cover) {
  long double twice = 0;
  for (const int e : cover) {
    if (e != kNone) twice += static_cast<long double>(weights[e]) * (1 + graph.is_loop(e));
  }
  return double(twice / 2);
}

}  // namespace rrg
