#include "sampling/task.hpp"

#include <algorithm>

#include "sampling/lane_draws.hpp"

namespace rrg {

EdgeList draw_edges(const CostTask& task, Rng& rng) {
  std::vector<Edge> edges = task.ensemble.draw(rng);
  if (task.loops().exist()) edges = with_loops(task.ensemble.n, std::move(edges));
  return EdgeList(task.ensemble.n, std::move(edges));
}

std::vector<double> draw_weights(const CostTask& task, const Graph& graph, Rng& rng) {
  std::vector<double> weights(graph.m());
  for (double& weight : weights) weight = rng.uniform();
  to_weights(task.law, task.ensemble.z, count_loops(graph), weights, task.loops());
  return weights;
}

double cost_of(const CostTask& task, double total, const Cover& cover) {
  const size_t covered = cover.size() - std::count(cover.begin(), cover.end(), kNone);
  return covered ? total / (0.5 * double(covered)) : task.empty_cost;
}

}  // namespace rrg
