// The cost of one more short cycle, from the Markov chain of edge swaps.
//
// An event is a swap that gains or loses one cycle of the given length, and leaves the number of
// each shorter kind as it was. The chain is reversible, so a loss is read backwards as a gain.
// The graph is solved only before and after an event, with the weights following their edges.
#pragma once

#include <vector>

#include "graphs/regular.hpp"
#include "model/law.hpp"
#include "model/problem.hpp"

namespace rrg {

struct SwapTask {
  Problem problem;
  int z, n, length;
  Law law;
};

// One entry for each independent chain.
struct SwapSums {
  std::vector<double> events;
  std::vector<double> change;  // of the optimal total cost, summed over the events
};

// Runs chains from uniform graphs, for about `samples` exactly solved pairs in all. Their number of
// steps is fixed beforehand: stopping at an event would favour graphs where events are rare.
SwapSums sample_swaps(const SwapTask& task, int64_t samples, uint64_t key, int threads);

}  // namespace rrg
