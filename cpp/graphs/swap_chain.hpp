// The Markov chain of edge swaps on simple regular graphs.
#pragma once

#include <vector>

#include "graphs/regular.hpp"

namespace rrg {

// A step proposes (a, b), (c, d) -> (a, d), (c, b) for two random arcs a→b and c→d, and stays put
// if that would make a self-loop or a double edge. A swap is proposed as often as its reverse, and
// swaps lead from any graph to any other, so the stationary law is uniform. In a bipartite graph a
// and c lie on the first side.
class SwapChain {
 public:
  struct Swap {
    int a, b, c, d;
  };

  SwapChain(const Regular& regular, const std::vector<Edge>& edges);

  // The z neighbours of v, in no order.
  const int* neighbours(int v) const { return neighbours_.data() + size_t(v) * regular_.z; }
  bool adjacent(int u, int v) const;

  Swap propose(Rng& rng) const;
  bool allowed(const Swap& swap) const;
  void apply(const Swap& swap);
  void advance(int64_t steps, Rng& rng);

  // Edges (u, v) with u < v, in order of u.
  std::vector<Edge> edges() const;

 private:
  Regular regular_;
  std::vector<int> neighbours_;
};

// After m times this many swaps among m edges, the chance that some edge has never moved is 1e-6.
double swaps_per_edge(int64_t m);

// The number of steps in which the chain makes about that many swaps.
int64_t mixing_steps(const Regular& regular);

}  // namespace rrg
