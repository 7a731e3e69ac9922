#include "sampling/graph_features.hpp"

#include <algorithm>

#include "sampling/lane_draws.hpp"

namespace rrg {

DegreeControls::DegreeControls(double z) : powers_(1) {
  for (size_t k = 0; k < bases_.size(); ++k) bases_[k] = z / (z + kDegreeScales[k]);
  powers_[0].fill(1);
}

std::array<double, kDegreeControls> DegreeControls::of(const EdgeList& graph) {
  const Edge* edges = graph.edges().data();
  const int proper = graph.m() - count_loops(graph);
  degree_.assign(graph.n(), 0);
  for (int e = 0; e < proper; ++e) ++degree_[edges[e].u], ++degree_[edges[e].v];

  std::array<double, kDegreeControls> sums{2.0 * proper};
  for (const size_t degree : degree_) {
    while (powers_.size() <= degree) {
      Powers next = powers_.back();
      for (size_t k = 0; k < next.size(); ++k) next[k] *= bases_[k];
      powers_.push_back(next);
    }
    for (size_t k = 0; k < bases_.size(); ++k) sums[1 + k] += powers_[degree][k];
  }
  for (int e = 0; e < proper; ++e) {
    const Powers &a = powers_[degree_[edges[e].u]], &b = powers_[degree_[edges[e].v]];
    for (int k = 0; k < kPairedScales; ++k) sums[1 + kDegreeScales.size() + k] += a[k] * b[k];
  }
  return sums;
}

int stranded_vertices(const Graph& graph) {
  constexpr int kRemoved = -1;
  const bool has_loop = count_loops(graph) > 0;
  std::vector<int> degree(graph.n()), leaves;
  for (int v = 0; v < graph.n(); ++v) {
    if ((degree[v] = graph.degree(v) - has_loop) == 1) leaves.push_back(v);
  }
  for (size_t i = 0; i < leaves.size(); ++i) {
    if (degree[leaves[i]] != 1) continue;
    degree[leaves[i]] = kRemoved;
    const Arc* to_partner = graph.arcs(leaves[i]).begin();
    while (degree[to_partner->head] == kRemoved) ++to_partner;
    degree[to_partner->head] = kRemoved;
    for (const Arc arc : graph.arcs(to_partner->head)) {
      if (degree[arc.head] > 0 && --degree[arc.head] == 1) leaves.push_back(arc.head);
    }
  }
  return int(std::count(degree.begin(), degree.end(), 0));
}

}  // namespace rrg
