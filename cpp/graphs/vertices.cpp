#include "graphs/vertices.hpp"

#include <numeric>
#include <stdexcept>

#include "runtime/parallel.hpp"

namespace rrg {

void Vertices::check() const {
  if (n < 2 || (bipartite && n % 2)) {
    throw std::invalid_argument("a graph needs N ≥ 2, and a bipartite one an even N");
  }
}

std::vector<Edge> Vertices::complement(std::vector<Edge> edges) const {
  const Graph absent(n, std::move(edges));
  std::vector<Edge> present;
  present.reserve(pairs() - absent.m());
  std::vector<int> barred_for(n, -1);
  Pacer pacer;
  for (int u = 0; u < side(); ++u, pacer.step(n)) {
    for (const Arc arc : absent.arcs(u)) barred_for[arc.head] = u;
    for (int v = bipartite ? n / 2 : u + 1; v < n; ++v) {
      if (barred_for[v] != u) present.push_back({u, v});
    }
  }
  return present;
}

std::vector<int> Vertices::shuffled(Rng& rng) const {
  std::vector<int> label(n);
  std::iota(label.begin(), label.end(), 0);
  paced_for(n, [&, side = side()](int v) {
    const int earlier = v < side ? v : v - side;
    std::swap(label[v], label[v - rng.below(earlier + 1)]);
  });
  return label;
}

}  // namespace rrg
