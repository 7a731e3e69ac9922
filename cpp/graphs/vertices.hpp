// The vertices of a random simple graph, and which pairs of them may be joined.
#pragma once

#include <vector>

#include "graphs/graph.hpp"
#include "runtime/random.hpp"

namespace rrg {

// The sides of a bipartite graph are [0, n/2) and [n/2, n). Any other graph counts as one side.
struct Vertices {
  int n;
  bool bipartite;

  int side() const { return bipartite ? n / 2 : n; }
  int full_degree() const { return bipartite ? n / 2 : n - 1; }
  int64_t pairs() const { return int64_t(n) * full_degree() / 2; }

  // Throws std::invalid_argument unless some pair may be joined, and the sides are equal.
  void check() const;

  // The pairs (u, v) that are not among these edges, with u < v, in increasing order.
  std::vector<Edge> complement(std::vector<Edge> edges) const;

  // New numbers for the vertices, uniformly at random. Each stays on its side.
  std::vector<int> shuffled(Rng& rng) const;
};

}  // namespace rrg
