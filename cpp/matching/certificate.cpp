#include "matching/certificate.hpp"

#include <algorithm>
#include <cmath>

namespace rrg {
namespace {

bool names_own_edge(const Graph& graph, const Cover& cover, int v) {
  const int e = cover[v];
  return e >= 0 && e < graph.m() && ((graph.edges()[e].u == v) | (graph.edges()[e].v == v));
}

template <class Shared>
bool gap_is_small(const Graph& graph, const double* w, const Cover& cover, const double* y,
                  Shared shared) {
  const auto slack = [&](int e) {
    const auto [u, v] = graph.edges()[e];
    return w[e] - y[u] - (u == v ? 0 : y[v]) + shared(e);
  };
  double twice_gap = 0, twice_scale = 0, duals = 0;
  for (int e = 0; e < graph.m(); ++e) {
    const double s = slack(e);
    twice_gap += std::abs(s) - s;
  }
  for (int v = 0; v < graph.n(); ++v) {
    twice_gap += std::abs(slack(cover[v])) * (1 + graph.is_loop(cover[v]));
    twice_scale += std::abs(w[cover[v]]);
    duals += std::abs(y[v]);
  }
  const bool in_range = twice_scale == 0 || (twice_scale > 1e-280 && twice_scale < 1e280);
  return in_range && twice_gap <= Certificate::kTolerance * twice_scale &&
         duals <= 16 * twice_scale;
}

}  // namespace

bool Certificate::holds_for_fractional(const Graph& graph, const double* weights,
                                       const Cover& cover, const std::vector<double>& y) {
  // Occupations sum to 1 everywhere exactly when v -> far end of cover[v] is a permutation.
  count_.assign(graph.n(), 0);
  for (int v = 0; v < graph.n(); ++v) {
    if (!names_own_edge(graph, cover, v) || count_[graph.other(cover[v], v)]++) return false;
  }
  return gap_is_small(graph, weights, cover, y.data(), [](int) { return 0.0; });
}

bool Certificate::holds_for_matching(const Graph& graph, const double* weights, const Cover& cover,
                                     const std::vector<double>& y, const OddSets& sets) {
  for (int v = 0; v < graph.n(); ++v) {
    if (!names_own_edge(graph, cover, v)) return false;
    const int partner = graph.other(cover[v], v);
    if (partner == v || cover[partner] != cover[v]) return false;
  }
  return fills_every_set(graph, cover, sets) &&
         gap_is_small(graph, weights, cover, y.data(), [&](int e) { return shared_[e]; });
}

int Certificate::find(int node) {
  while (merged_into_[node] != node) node = merged_into_[node] = merged_into_[merged_into_[node]];
  return node;
}

// A depth-first walk with Tarjan's offline common ancestors finds the smallest set around each
// edge. count_ is a set's size less twice its matched edges, and must come to 1.
bool Certificate::fills_every_set(const Graph& graph, const Cover& cover, const OddSets& sets) {
  const int n = graph.n(), nodes = int(sets.parent.size());
  shared_.assign(graph.m(), 0);
  depth_.assign(nodes, 0);
  count_.assign(nodes, 0);
  child_.assign(nodes, kNone);
  merged_into_.assign(nodes, kNone);
  sibling_.resize(nodes);
  for (int node = 0; node < nodes; ++node) {
    if (const int up = sets.parent[node]; up != kNone) {
      sibling_[node] = child_[up], child_[up] = node;
    }
  }
  const auto enter = [&](int node, double depth) {
    merged_into_[node] = node;
    if (node >= n) return void(depth_[node] = depth + sets.value[node]);
    count_[node] = 1;
    for (const Arc arc : graph.arcs(node)) {
      if (merged_into_[arc.head] == kNone) continue;
      const int around = find(arc.head);  // if in an earlier tree, its root, whose depth is reset
      shared_[arc.edge()] = depth_[around];
      count_[around] -= 2 * (cover[node] == arc.edge());
    }
  };
  for (int root = n; root < nodes; ++root) {
    if (sets.parent[root] != kNone) continue;
    enter(root, 0);
    for (int node = root; node != kNone;) {
      if (const int child = child_[node]; child != kNone) {
        child_[node] = sibling_[child];
        enter(child, depth_[node]);
        node = child;
        continue;
      }
      if (node >= n && !(sets.value[node] == 0 || (sets.value[node] > 0 && count_[node] == 1))) {
        return false;
      }
      const int up = sets.parent[node];
      if (up != kNone) count_[up] += count_[node], merged_into_[node] = up;
      node = up;
    }
    depth_[root] = 0;
  }
  return true;
}

}  // namespace rrg
