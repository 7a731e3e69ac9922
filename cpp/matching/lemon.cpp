#include "matching/lemon.hpp"

#include <cmath>

#include "matching/lemon_run.hpp"

namespace rrg {
namespace {

bool is_in_range(double weight) {
  return weight == 0 || (std::abs(weight) >= 1e-280 && std::abs(weight) <= 1e280);
}

// Returns false if there is no perfect cover, or if rounding may have spoilt it. Rounding errors
// are about 1e-16 of the largest potential, so they are harmless unless the potentials are far
// larger than the weights in use.
bool solve_in_doubles(const EdgeList& graph, const double* weights, bool fractional, Cover& cover) {
  std::vector<double> gains(graph.m());
  for (int e = 0; e < graph.m(); ++e) {
    if (!is_in_range(weights[e])) return false;
    gains[e] = graph.is_loop(e) ? -2 * weights[e] : -weights[e];
  }
  double largest_dual = 0, scale = 0;
  const auto on_dual = [&](double y) { largest_dual = std::max(largest_dual, std::abs(y)); };
  if (!(fractional ? run_lemon<lemon::MaxWeightedPerfectFractionalMatching>(
                         graph.n(), graph.edges(), gains, cover, on_dual)
                   : run_lemon<lemon::MaxWeightedPerfectMatching>(graph.n(), graph.edges(), gains,
                                                                  cover, on_dual))) {
    return false;
  }
  for (const int e : cover) scale += std::abs(weights[e]);
  return largest_dual <= 16 * scale;
}

// The same for a matching with penalties. An edge gains the penalties that it saves, less its
// weight, and a matching of any size will do.
bool solve_with_penalties(const EdgeList& graph, const double* weights, Cover& cover) {
  const int proper = graph.m() - graph.n();
  std::vector<Edge> edges;
  std::vector<double> gains;
  std::vector<int> names;
  for (int e = 0; e < graph.m(); ++e) {
    if (!is_in_range(weights[e])) return false;
    const auto [u, v] = graph.edges()[e];
    const double gain = weights[proper + u] + weights[proper + v] - weights[e];
    if (u != v && gain >= 0) edges.push_back({u, v}), gains.push_back(gain), names.push_back(e);
  }
  run_lemon<lemon::MaxWeightedMatching>(graph.n(), edges, gains, cover, [](double) {});
  double largest_penalty = 0, scale = 0;
  for (int v = 0; v < graph.n(); ++v) {
    cover[v] = cover[v] == kNone ? proper + v : names[cover[v]];
    scale += std::abs(weights[cover[v]]);
    largest_penalty = std::max(largest_penalty, std::abs(weights[proper + v]));
  }
  return largest_penalty <= 16 * scale;
}

}  // namespace

// A bipartite graph has no odd cycle, so LEMON's faster fractional algorithm serves it too.
void solve_with_lemon(const EdgeList& graph, const double* weights, Problem problem, Cover& cover) {
  const bool solved = problem == Problem::mp && has_loops(graph)
                          ? solve_with_penalties(graph, weights, cover)
                          : solve_in_doubles(graph, weights, problem != Problem::mp, cover);
  if (!solved) solve_in_integers(graph, weights, is_fractional(problem), cover);
}

}  // namespace rrg
