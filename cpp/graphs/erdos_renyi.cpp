// Erdős–Rényi graphs. Both kinds are drawn exactly.

#include <stdexcept>

#include "graphs/binomial.hpp"
#include "graphs/edge_set.hpp"
#include "graphs/ensemble.hpp"
#include "graphs/vertices.hpp"

namespace rrg {
namespace {

// Picks pairs of vertices at random until m different ones have come up.
std::vector<Edge> random_edges(Vertices vertices, int64_t m, Rng& rng) {
  const int64_t absent = vertices.pairs() - m;
  if (absent < m) return vertices.complement(random_edges(vertices, absent, rng));
  const int side = vertices.side(), second_side = vertices.n - side;
  std::vector<Edge> edges(m);
  EdgeSet chosen(m);
  paced_for(int(m), [&](int e) {
    int u, v;
    do {
      u = rng.below(side);
      v = second_side + rng.below(side);
    } while (u == v || !chosen.insert(u, v));
    edges[e] = {std::min(u, v), std::max(u, v)};
  });
  return edges;
}

// Both kinds give the complete graph at the largest z.
Ensemble with_traits(Vertices vertices, double z, decltype(Ensemble::draw) draw) {
  vertices.check();
  const int full = vertices.full_degree();
  if (!(z >= 0 && z <= full)) throw std::invalid_argument("no simple graph has this mean degree");
  return {vertices.n, z, vertices.bipartite, z == full ? full : 0, z == full, std::move(draw)};
}

}  // namespace

Ensemble gnm_ensemble(int m, int n, bool bipartite) {
  const Vertices vertices{n, bipartite};
  return with_traits(vertices, 2.0 * m / n,
                     [=](Rng& rng) { return random_edges(vertices, m, rng); });
}

// The number of edges is binomial, and all graphs with that number are equally likely.
Ensemble gnp_ensemble(double z, int n, bool bipartite) {
  const Vertices vertices{n, bipartite};
  return with_traits(vertices, z, [=](Rng& rng) {
    const int64_t m = binomial(vertices.pairs(), z, vertices.full_degree() - z, rng);
    return random_edges(vertices, m, rng);
  });
}

}  // namespace rrg
