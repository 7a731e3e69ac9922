// The form in which every solver returns its answer.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "graphs/graph.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

constexpr int kNone = -1;
constexpr double kInfinity = std::numeric_limits<double>::infinity();

// A cover is a solution, written as one edge for each vertex: cover[v] is an edge in use at v, or
// kNone if v is left out. It is perfect if no vertex is left out.
//
// An edge named by both its ends is fully occupied, and is called a dimer. An edge named by only
// one end is half occupied. A self-loop named by its vertex is fully occupied. For example, a
// half-occupied triangle with the edges 0 = (0, 1), 1 = (1, 2), 2 = (2, 0) is {0, 1, 2}.
using Cover = Buffer<int>;

struct Infeasible : std::invalid_argument {
  Infeasible()
      : std::invalid_argument(
            "the fractional problem is infeasible: no occupations sum to 1 at every vertex") {}
};

inline bool has_loops(const EdgeList& graph) {
  const auto is_loop = [](Edge edge) { return edge.u == edge.v; };
  return std::any_of(graph.edges().rbegin(), graph.edges().rend(), is_loop);
}

// Σ m_e w_e, with m_e the occupation of edge e. The rounding errors are summed apart and put back,
// since long double differs between processors.
template <class IsLoop>
double total_cost(const double* weights, const Cover& cover, IsLoop is_loop) {
  const auto twice_the_cost = [&](double unit) {
    double sum = 0, lost = 0;
    paced_for(int(cover.size()), [&](int v) {
      const int e = cover[v];
      if (e == kNone) return;
      const double term = unit * weights[e] * (1 + is_loop(e));
      const double next = sum + term, part = next - sum;
      lost += (sum - (next - part)) + (term - part);
      sum = next;
    });
    return std::isfinite(sum) ? sum + lost : sum;
  };
  const double twice = twice_the_cost(1);
  return std::isfinite(twice) ? twice / 2 : twice_the_cost(0x1p-40) * 0x1p39;  // it overflowed
}

inline double total_cost(const EdgeList& graph, const double* weights, const Cover& cover) {
  return total_cost(weights, cover, [&](int e) { return graph.is_loop(e); });
}

}  // namespace rrg
