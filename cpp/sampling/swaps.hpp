// The cost of one more short cycle, from the Markov chain of edge swaps. The method is that of
// G. Parisi, G. Perrupato and G. Sicuro, J. Stat. Mech. (2020) 033301, arXiv:1910.03504.
//
// An event is a swap that gains or loses exactly one cycle of the given length, and leaves the
// number of cycles of each shorter length as it was. The chain is reversible, so a loss counts as a
// gain with the opposite change of cost. The graph is solved only just before and after an event,
// and the two new edges take the weights of the two that they replace.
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
  double penalty;  // infinite if no vertex may stay unmatched

  Loops loops() const { return {problem == Problem::lmp, penalty}; }
};

// One entry for each independent chain.
struct SwapSums {
  std::vector<double> events;
  std::vector<double> change;  // of the optimal total cost, summed over the events
};

// Runs chains that start from uniformly random graphs. Together they solve about `samples` draws of
// the weights, each before and after its swap. A chain's number of steps is fixed beforehand, since
// stopping after a given number of events would favour the graphs on which events are rare.
SwapSums sample_swaps(const SwapTask& task, int64_t samples, uint64_t key, int threads);

}  // namespace rrg
