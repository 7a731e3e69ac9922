// The cheapest perfect matching of a small graph, for a whole block of draws at once.
//
// Put the vertices in an order, and build a matching pair by pair, always giving a partner to the
// first vertex that has none. A state is the set of vertices covered so far, and a step adds one
// edge. The states and steps form the diagram, whose paths from the empty set to the full one are
// the perfect matchings. The optimum is then a shortest path:
//
//     cost(state) = min over the steps into it of [cost(earlier state) + weight of the edge].
//
// The diagram does not depend on the weights, so it is built once for each graph. Many paths share
// a state. A cubic graph needs about 55 steps at N = 16, 400 at N = 32, and 14,000 at N = 64.
#pragma once

#include <array>
#include <vector>

#include "matching/min_sum_kernel.hpp"

namespace rrg {

// A set of vertices is one 64-bit word.
constexpr int kMostDiagramVertices = 64;
constexpr int kDiagramControls = 3;

// costs[to] = min(costs[rival], costs[from] + weight), where `rival` is `to` itself unless this is
// the first step into that state.
struct DiagramStep {
  uint32_t from, to, rival;
  Place weight;
};

class Diagram {
 public:
  // For the graph that is being swept, which must be simple and have an even number of vertices.
  void build(const MinSumView& view);

  // The graph's numbers of triangles, of 4-cycles and of perfect matchings. They tell most of how
  // its mean cost differs from another graph's. python/rrgmatch/sampling/controls.py has their
  // means.
  std::array<double, kDiagramControls> controls() const;

  // Adds each lane's optimal total, for weights cut to as many bits as let it fit in a lane. A
  // graph with no perfect matching, which is very rare, adds kUnit/2 for each pair.
  void add_optimum(const MinSumView& view, LaneTotals& totals);

 private:
  using Set = uint64_t;
  struct State {
    Set covered;
    double paths;  // that lead to it
  };

  void put_in_order(const MinSumView& view);
  size_t add_pair(int pairs, size_t states);

  int n_ = 0, dropped_bits_ = 0;
  double matchings_ = 0;
  // These two number the vertices in the diagram's order.
  Set neighbours_[kMostDiagramVertices] = {};
  Place weight_[kMostDiagramVertices][kMostDiagramVertices] = {};
  std::vector<State> earlier_, later_;
  std::vector<uint32_t> found_at_;
  std::vector<DiagramStep> steps_;  // only the first step_count_ are in use
  size_t step_count_ = 0;
  std::vector<Row> costs_;
};

// Takes the steps, and adds the last one's cost, with its dropped bits as zeros, to `totals`.
template <Isa>
void add_shortest_path(const MinSumView& view, const DiagramStep* steps, size_t count,
                       int dropped_bits, Row* costs, LaneTotals& totals);

}  // namespace rrg
