#include "sampling/swaps.hpp"

#include "bindings/bindings.hpp"
#include "sampling/swap_cycles.hpp"

namespace rrg {

void bind_swaps(py::module_& m) {
  m.def("sample_swaps", [](const std::string& problem, int z, int n, int length, const Law& law,
                           double penalty, int64_t samples, uint64_t key, int threads) {
    const SwapTask task{parse_problem(problem), z, n, length, law, penalty};
    const SwapSums sums = without_gil([&] { return sample_swaps(task, samples, key, threads); });
    return py::make_tuple(to_array(sums.events), to_array(sums.change));
  });

  // For tests: each graph that a chain visits, with the cycles of each length that it gained on the
  // way there.
  m.def("trace_swaps", [](int z, int n, int steps, uint64_t key) {
    const Regular regular{z, n, false};
    Rng rng(key, 0);
    SwapChain chain(regular, random_regular_graph(regular, rng));
    py::list trace;
    for (int step = 0; step < steps; ++step) {
      const auto swap = chain.propose(rng);
      if (!chain.allowed(swap)) continue;
      const CycleCounts gain = swap_and_count(chain, swap, z, kMaxSwapLength);
      py::list edges;
      for (const auto [u, v] : chain.edges()) edges.append(py::make_tuple(u, v));
      trace.append(py::make_tuple(edges, gain));
    }
    return trace;
  });
}

}  // namespace rrg
