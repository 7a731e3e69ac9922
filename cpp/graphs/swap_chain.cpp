#include "graphs/swap_chain.hpp"

#include <cmath>

#include "runtime/parallel.hpp"
#include "runtime/progress.hpp"

namespace rrg {

SwapChain::SwapChain(const Regular& regular, const std::vector<Edge>& edges)
    : regular_(regular), neighbours_(size_t(regular.n) * regular.z) {
  std::vector<int> filled(regular.n, 0);
  for (const auto [u, v] : edges) {
    neighbours_[size_t(u) * regular.z + filled[u]++] = v;
    neighbours_[size_t(v) * regular.z + filled[v]++] = u;
  }
}

bool SwapChain::adjacent(int u, int v) const {
  const int* list = neighbours(u);
  int found = 0;
  for (int k = 0; k < regular_.z; ++k) found |= list[k] == v;
  return found;
}

SwapChain::Swap SwapChain::propose(Rng& rng) const {
  const uint32_t z = regular_.z, arcs = z * (regular_.bipartite ? regular_.n / 2 : regular_.n);
  const uint32_t first = rng.below(arcs), second = rng.below(arcs);
  return {int(first / z), neighbours_[first], int(second / z), neighbours_[second]};
}

bool SwapChain::allowed(const Swap& s) const {
  return s.a != s.d && s.c != s.b && !adjacent(s.a, s.d) && !adjacent(s.c, s.b);
}

void SwapChain::apply(const Swap& s) {
  const auto replace = [this, z = regular_.z](int v, int from, int to) {
    int* list = neighbours_.data() + size_t(v) * z;
    int at = 0;
    for (int k = 0; k < z; ++k) at += list[k] == from ? k : 0;
    list[at] = to;
  };
  replace(s.a, s.b, s.d);
  replace(s.b, s.a, s.c);
  replace(s.c, s.d, s.b);
  replace(s.d, s.c, s.a);
}

void SwapChain::advance(int64_t steps, Rng& rng) {
  Progress progress(steps);
  for (int64_t step = 1; step <= steps; ++step) {
    if (const Swap swap = propose(rng); allowed(swap)) apply(swap);
    if (step % 4096 == 0) checkpoint(), progress.advance(4096);
  }
}

std::vector<Edge> SwapChain::edges() const {
  std::vector<Edge> edges;
  edges.reserve(regular_.edge_count());
  for (int u = 0; u < regular_.n; ++u) {
    for (int k = 0; k < regular_.z; ++k) {
      if (const int v = neighbours(u)[k]; u < v) edges.push_back({u, v});
    }
  }
  return edges;
}

// A swap moves a given edge with probability 2/m.
double swaps_per_edge(int64_t m) {
  const double log_m = 0.7 * (std::ilogb(m) + 1);  // at least ln m; std::log may vary by machine
  return (log_m + 14) / 2;
}

// The share of steps that make a swap is about the square of the share of pairs that are not edges.
int64_t mixing_steps(const Regular& regular) {
  const int64_t m = regular.edge_count();
  const double vacancy = 1 - double(regular.z) / (regular.full_degree() + 1);
  return int64_t(double(m) * swaps_per_edge(m) / (vacancy * vacancy));
}

}  // namespace rrg
