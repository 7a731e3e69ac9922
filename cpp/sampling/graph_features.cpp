#include "sampling/graph_features.hpp"

#include <algorithm>
#include <utility>

#include "sampling/lane_draws.hpp"

namespace rrg {

DegreeControls::DegreeControls(double z) : z_(z), powers_(1) {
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

std::array<double, kDegreeControls> DegreeControls::centred(const Graph& graph, bool bipartite) {
  std::array<double, kDegreeControls> sums = of(graph);
  // Each edge is seen from its end of higher degree, so that a hub's arcs are seldom gone through.
  triangles_.assign(graph.m(), 0), next_to_.assign(graph.n(), -1);
  for (int a = 0; a < graph.n() && !bipartite; ++a) {
    for (const Arc b : graph.arcs(a)) next_to_[b.head] = a;
    next_to_[a] = -1;
    for (const Arc b : graph.arcs(a)) {
      if (std::pair(degree_[b.head], b.head) >= std::pair(degree_[a], a)) continue;
      for (const Arc c : graph.arcs(b.head)) {
        triangles_[b.edge()] += (next_to_[c.head] == a) & (c.head != b.head);
      }
    }
  }
  for (int k = 0; k < kPairedScales; ++k) {
    sums[1 + kDegreeScales.size() + k] = change_by_swaps(graph, bipartite, k);
  }
  return sums;
}

// Let x_v = t^d. A swap of the arcs (a, b), (c, d) for (a, d), (c, b) lowers Σ_edges x_u x_v by
// (x_a − x_c)(x_b − x_d). The reverse swap raises it as much, so the sum over all allowed swaps has
// mean 0. It is the sum over all pairs of arcs, less twice that over those in which d is a or next
// to a, plus that over those in which b is also c or next to c. In a bipartite graph only the arcs
// from the first side count.
double DegreeControls::change_by_swaps(const Graph& graph, bool bipartite, int scale) {
  const Edge* edges = graph.edges().data();
  const int proper = graph.m() - count_loops(graph);
  const auto x = [&](int v) { return powers_[degree_[v]][scale]; };
  around_.assign(graph.n(), 0);  // Σ x over a vertex's neighbours
  for (int e = 0; e < proper; ++e) {
    around_[edges[e].u] += x(edges[e].v), around_[edges[e].v] += x(edges[e].u);
  }
  const auto over_neighbours = [&](int a, int d) {  // the sum over all b next to a and c next to d
    return (degree_[d] * x(a) - around_[d]) * (around_[a] - degree_[a] * x(d));
  };
  double products = 0, first = 0, second = 0, joined = 0, twice_barred = 0;
  for (int e = 0; e < proper; ++e) {
    const auto [u, v] = edges[e];
    products += x(u) * x(v), first += x(u), second += x(v), joined += over_neighbours(u, v);
    twice_barred -= 2 * (1 + triangles_[e]) * (x(u) - x(v)) * (x(u) - x(v));
  }
  const double mean_edges = 0.5 * z_ * graph.n();  // this scale makes it follow Σ_edges x_u x_v
  if (bipartite) return (proper * products - first * second - joined) / mean_edges;
  double barred = 2 * joined;
  for (int v = 0; v < graph.n(); ++v) barred += over_neighbours(v, v);
  const double all = 8.0 * proper * products - 2 * (first + second) * (first + second);
  return (all - 2 * barred + twice_barred) / (8 * mean_edges);
}

// Some largest matching pairs a vertex of degree 1 with its only neighbour. So such pairs are taken
// off, until only a core is left for the solver (Karp and Sipser, 1981).
int unmatched_vertices(const Graph& graph, Solver& solver) {
  const int n = graph.n(), loops = count_loops(graph);
  std::vector<int> degree(n), leaves;  // of the graph that is left; below 0 once a vertex is paired
  for (int v = 0; v < n; ++v) {
    if ((degree[v] = graph.degree(v) - (loops > 0)) == 1) leaves.push_back(v);
  }
  int alone = n;
  while (!leaves.empty()) {
    const int leaf = leaves.back();
    leaves.pop_back();
    if (degree[leaf] != 1) continue;
    degree[leaf] = -1, alone -= 2;
    const Arc* partner = graph.arcs(leaf).first;
    while (degree[partner->head] <= 0) ++partner;
    degree[partner->head] = -1;
    for (const Arc arc : graph.arcs(partner->head)) {
      if (--degree[arc.head] == 1) leaves.push_back(arc.head);
    }
  }

  int size = 0;
  std::vector<int> in_core(n);
  for (int v = 0; v < n; ++v) in_core[v] = degree[v] > 0 ? size++ : kNone;
  if (size == 0) return alone;
  std::vector<Edge> edges;
  for (const auto [u, v] : graph.edges()) {
    if (degree[u] > 0 && degree[v] > 0) edges.push_back({in_core[u], in_core[v]});
  }
  const Graph core(size, std::move(edges));
  std::vector<double> weights(core.m() - count_loops(core), 1);
  weights.resize(core.m(), 2);  // a self-loop is dearer than a share of any edge
  solver.solve(core, weights.data());
  const auto is_alone = [&](int e) { return e == kNone || core.is_loop(e); };
  return alone - size + int(std::count_if(solver.cover().begin(), solver.cover().end(), is_alone));
}

}  // namespace rrg
