#include "sampling/swaps.hpp"

#include <algorithm>
#include <cstdlib>
#include <stdexcept>

#include "runtime/parallel.hpp"
#include "sampling/swap_change.hpp"
#include "sampling/swap_cycles.hpp"

namespace rrg {
namespace {

constexpr int64_t kPilotEvents = 400, kMostStepsPerEvent = 100'000;
constexpr int64_t kEventsPerChain = 4, kLeastChains = 32, kMostChains = 1024;

// Makes the swap if it is allowed. Returns +1 or −1 if it is an event that gains or loses a cycle,
// and otherwise 0.
int step(SwapChain& chain, const SwapChain::Swap& swap, const SwapTask& task) {
  if (!chain.allowed(swap)) return 0;
  const CycleCounts gain = swap_and_count(chain, swap, task.z, task.length);
  const bool alone = std::count(gain.begin(), gain.begin() + task.length, 0) == task.length;
  return alone && std::abs(gain[task.length]) == 1 ? gain[task.length] : 0;
}

SwapChain uniform_start(const SwapTask& task, Rng& rng) {
  const Regular regular{task.z, task.n, task.problem == Problem::ap};
  return SwapChain(regular, random_regular_graph(regular, rng));
}

// Measured on a short chain of its own, which is then thrown away.
double steps_per_event(const SwapTask& task, Rng rng) {
  SwapChain chain = uniform_start(task, rng);
  int64_t steps = 0;
  for (int64_t events = 0; events < kPilotEvents;) {
    if (++steps % 64 == 0) checkpoint();
    if (steps > kMostStepsPerEvent * (events + 1)) {
      throw std::invalid_argument("hardly any swap changes the number of these cycles by one");
    }
    events += step(chain, chain.propose(rng), task) != 0;
  }
  return double(steps) / kPilotEvents;
}

// The change of cost in the swap that the chain has just made.
double last_change(const SwapChain& chain, const SwapChain::Swap& s, const SwapTask& task,
                   CostChange& change, Rng& rng) {
  std::vector<Edge> after = chain.edges();
  if (task.loops().exist()) after = with_loops(task.n, after);
  std::vector<Edge> before = after;
  for (Edge& edge : before) {
    if (joins(edge, s.a, s.d)) {
      edge = {s.a, s.b};
    } else if (joins(edge, s.c, s.b)) {
      edge = {s.c, s.d};
    }
  }
  return change.estimate(Graph(task.n, before), Graph(task.n, after), rng);
}

}  // namespace

SwapSums sample_swaps(const SwapTask& task, int64_t samples, uint64_t key, int threads) {
  if (task.length < 3 || task.length > kMaxSwapLength) {
    throw std::invalid_argument("the length of the cycles is out of range");
  }
  const int64_t events = std::max(samples / kLanes, kLeastChains);
  const int64_t chains = std::clamp(events / kEventsPerChain, kLeastChains, kMostChains);
  const auto steps = 1 + int64_t(steps_per_event(task, Rng(key, 0)) * double(events) / chains);
  SwapSums sums{std::vector<double>(chains), std::vector<double>(chains)};
  const CellRing ring(task.law, task.z, 1, task.loops());
  parallel_for(chains, threads, [&](int64_t i, int) {
    Rng rng(key, 1 + i);
    SwapChain chain = uniform_start(task, rng);
    CostChange change(task.problem, ring);
    for (int64_t made = 0; made < steps; ++made) {
      checkpoint();
      const auto swap = chain.propose(rng);
      if (const int gain = step(chain, swap, task)) {
        sums.events[i] += 1;
        sums.change[i] += gain * last_change(chain, swap, task, change, rng);
      }
    }
  });
  return sums;
}

}  // namespace rrg
