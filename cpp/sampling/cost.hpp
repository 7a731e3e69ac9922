// Monte Carlo of the optimal cost, over graphs and weights. Graph number g of a call, and its
// weights, are drawn from the random stream (key, g).
//
// Each sample yields a few numbers, its features, and a call returns their means and covariances.
// A feature is a total over the graph divided by N/2, the size of a perfect matching. The cost
// itself is divided by the size of the matching that was found.
#pragma once

#include <vector>

#include "sampling/graph_features.hpp"
#include "sampling/moments.hpp"
#include "sampling/task.hpp"

namespace rrg {

constexpr int kGraphFeatures = kDegreeControls + 1;

// A new graph and one exact solve per sample. Features: Σ_v (cheapest weight at v), and the cost.
// A penalty counts as a weight, and a vertex with none adds 0.
Moments sample_plain(const CostTask& task, int64_t samples, uint64_t key, int threads);

// The multilevel estimator (python/rrgmatch/sampling/multilevel.py) writes the mean cost as a sum
// of differences between ever better predictions of it. A level samples one of these differences.
// Its features, from which Python forms the difference, are in this order:
//
//   - if the degrees differ from graph to graph, the kGraphFeatures of graph_features.hpp: the
//     degree controls, and unmatched_vertices() or, where that would not help, 0;
//   - if the task has a `diagram`, the kDiagramControls of diagram.hpp;
//   - the kControls local controls of cost_kernel.hpp;
//   - the Bethe energy after each number of sweeps in `depths`;
//   - if the task has a `diagram`, its optimum;
//   - if `odd_cycles`, the kCycleFeatures of odd_cycles.hpp, and then the excess of triangles and
//     of pentagons (cycle_excess.hpp), or 0 where that is not counted or, as on the exact level,
//     not used;
//   - if `exact`, the cost from an exact solve.
//
// Weights are drawn in blocks of kLanes draws, one in each lane (matching/min_sum_kernel.hpp). One
// sample is the mean over all the draws on one graph.
struct Level {
  std::vector<int> depths;  // in increasing order
  bool odd_cycles, exact;
  int64_t graphs;
  int draws;      // of the weights, on each graph: up to kLanes, or a multiple of it
  bool per_lane;  // make each lane a sample. Lanes are correlated, so never for an error bar
};

Moments sample_level(const CostTask& task, const Level& level, uint64_t key, int threads);

// The equally likely values that a weight can have in a lane, one for each cell of lane_draws.hpp.
struct LaneWeights {
  std::vector<int16_t> edge, loop;
  int ceiling;  // one more offer that every vertex gets
};

LaneWeights lane_weights(const CostTask& task);

}  // namespace rrg
