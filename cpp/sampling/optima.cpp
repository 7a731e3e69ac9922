#include "sampling/optima.hpp"

namespace rrg {
namespace {

// Step from each vertex v to the far end of cover[v]. That comes back to the start after one step
// on a self-loop, after two on a dimer, and after ℓ on a half-occupied cycle of ℓ vertices.
void count_half_cycles(const Graph& graph, const Cover& cover, int longest, int* counts) {
  std::vector<bool> seen(graph.n());
  for (int start = 0; start < graph.n(); ++start) {
    int length = 0;
    for (int v = start; !seen[v] && cover[v] != kNone; v = graph.other(cover[v], v)) {
      seen[v] = true, ++length;
    }
    // An even cycle is not counted. It can be optimal only in a tie with dimers, and so only under
    // a law that gives some weights a finite probability.
    if (length >= 3 && length % 2 && length <= longest) ++counts[length];
  }
}

}  // namespace

Optima sample_optima(const CostTask& task, int samples, int longest, uint64_t key, int threads) {
  const size_t lengths = longest + 1;
  Optima optima{std::vector<double>(samples), std::vector<int>(samples * lengths)};
  std::vector<Solver> solvers(threads, Solver(task.problem, task.engine));
  parallel_for(samples, threads, [&](int64_t sample, int worker) {
    checkpoint();
    Rng rng(key, sample);
    const Graph graph = draw_graph(task, rng);
    Solver& solver = solvers[worker];
    const double total = solver.solve(graph, draw_weights(task, graph, rng).data());
    optima.costs[sample] = cost_of(task, total, solver.cover());
    count_half_cycles(graph, solver.cover(), longest, &optima.half_cycles[sample * lengths]);
  });
  return optima;
}

}  // namespace rrg
