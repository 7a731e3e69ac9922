#include "graphs/regular.hpp"

#include <stdexcept>

#include "graphs/ensemble.hpp"
#include "graphs/pairing.hpp"
#include "graphs/swap_chain.hpp"

namespace rrg {
namespace {

// Stub k of vertex v has the number 8 v + k, so no table is needed.
struct EqualStubs {
  static constexpr int kBits = 3;
  static_assert(kMaxExactDegree <= 1 << kBits);
  int z;

  int degree(int) const { return z; }
  int first(int v) const { return v << kBits; }
  int owner(int stub) const { return stub >> kBits; }
};

// The start of the swap chain: vertices on a circle, each joined to the nearest ones (and to the
// opposite one if z is odd), and then renumbered at random. A bipartite graph has two circles.
std::vector<Edge> shuffled_circulant(const Regular& regular, Rng& rng) {
  const auto [z, n, bipartite] = regular;
  const int half = n / 2;
  const std::vector<int> label = regular.vertices().shuffled(rng);

  std::vector<Edge> edges;
  edges.reserve(regular.edge_count());
  const auto add = [&](int u, int v) { edges.push_back({label[u], label[v]}); };
  for (int u = 0; u < regular.vertices().side(); ++u) {
    if (bipartite) {
      for (int k = 0; k < z; ++k) add(u, half + (u + k) % half);
    } else {
      for (int k = 1; k <= z / 2; ++k) add(u, (u + k) % n);
      if (z % 2 && u < half) add(u, u + half);
    }
  }
  return edges;
}

}  // namespace

void Regular::check() const {
  if (z < 0 || n < 1 || z > full_degree() || (z % 2 && n % 2) || (bipartite && n % 2)) {
    throw std::invalid_argument("no simple regular graph has this degree and size");
  }
}

std::vector<Edge> random_regular_graph(const Regular& regular, Rng& rng) {
  regular.check();
  const Vertices vertices = regular.vertices();
  const Regular inverse{regular.full_degree() - regular.z, regular.n, regular.bipartite};
  if (inverse.z < regular.z) return vertices.complement(random_regular_graph(inverse, rng));
  if (regular.z <= kMaxExactDegree) {
    return Pairing(vertices, EqualStubs{regular.z}, int(regular.edge_count())).draw(rng);
  }
  SwapChain chain(regular, shuffled_circulant(regular, rng));
  chain.advance(mixing_steps(regular), rng);
  return chain.edges();
}

Ensemble regular_ensemble(int z, int n, bool bipartite) {
  const Regular regular{z, n, bipartite};
  regular.check();
  const auto draw = [regular](Rng& rng) { return random_regular_graph(regular, rng); };
  return {n, double(z), bipartite, z, z == regular.full_degree(), draw};
}

}  // namespace rrg
