// Uniformly random simple regular graphs.
#pragma once

#include <vector>

#include "graphs/vertices.hpp"

namespace rrg {

// The labelled simple z-regular graphs on n vertices.
struct Regular {
  int z, n;
  bool bipartite;

  Vertices vertices() const { return {n, bipartite}; }
  int64_t edge_count() const { return int64_t(z) * n / 2; }
  int full_degree() const { return vertices().full_degree(); }
  // Throws std::invalid_argument if there is no such graph.
  void check() const;
};

// Returns the edges (u, v) with u < v, in order of u. If the graph or its complement has a degree
// up to kMaxExactDegree (pairing.hpp), the draw is exactly uniform. Otherwise it comes from a long
// run of the chain in swap_chain.hpp.
std::vector<Edge> random_regular_graph(const Regular& regular, Rng& rng);

}  // namespace rrg
