#include "sampling/optima.hpp"

#include "runtime/parallel.hpp"

namespace rrg {
namespace {

int rank_at(const Graph& graph, const double* weights, int v, int edge) {
  int rank = 1;
  for (const Arc arc : graph.arcs(v)) rank += arc.head != v && weights[arc.edge()] < weights[edge];
  return rank;
}

// Step from each vertex v to the far end of cover[v]. That comes back to the start after one step
// on a self-loop, after two on a dimer, and after ℓ on a half-occupied cycle of ℓ vertices.
void describe(const Graph& graph, const double* weights, const Cover& cover, Choice* choices) {
  const auto next = [&](int v) { return graph.other(cover[v], v); };
  for (int start = 0; start < graph.n(); ++start) {
    if (cover[start] == kNone || choices[start].piece) continue;
    int piece = 1;
    for (int v = next(start); v != start; v = next(v)) ++piece;
    for (int v = start; !choices[v].piece; v = next(v)) {
      const auto rank = [&](int end) {
        return piece > 1 ? rank_at(graph, weights, end, cover[v]) : 0;
      };
      choices[v] = {weights[cover[v]], piece, rank(v), rank(next(v))};
    }
  }
}

}  // namespace

Optima sample_optima(const CostTask& task, int64_t first, int count, uint64_t key, int threads) {
  const size_t n = task.ensemble.n;
  Optima optima{std::vector<double>(count), std::vector<Choice>(count * n)};
  std::vector<Solver> solvers(threads, Solver(task.problem, task.engine));
  parallel_for(count, threads, [&](int64_t sample, int worker) {
    checkpoint();
    Rng rng(key, first + sample);
    const Graph graph = draw_graph(task, rng);
    const std::vector<double> weights = draw_weights(task, graph, rng);
    Solver& solver = solvers[worker];
    const double total = solver.solve(graph, weights.data());
    optima.costs[sample] = cost_of(task, total, solver.cover());
    describe(graph, weights.data(), solver.cover(), &optima.choices[sample * n]);
  });
  return optima;
}

}  // namespace rrg
