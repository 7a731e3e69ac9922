#include "matching/certificate.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <type_traits>

#include "graphs/disjoint_sets.hpp"
#include "matching/double_double.hpp"
#include "matching/matrix_kernel.hpp"
#include "runtime/parallel.hpp"

namespace rrg {
namespace {

bool names_own_edge(const EdgeList& graph, const Cover& cover, int v) {
  const int e = cover[v];
  if (e < 0 || e >= graph.m()) return false;
  // One test for both ends: the processor cannot guess which of them v is.
  return std::min<unsigned>(graph.edges()[e].u ^ v, graph.edges()[e].v ^ v) == 0;
}

bool is_largest_matching(const EdgeList& graph, const Cover& cover,
                         const std::vector<int>& barrier) {
  int left_out = 0;
  Pacer pacer;
  for (int v = 0; v < graph.n(); ++v, pacer.step()) {
    if (cover[v] == kNone) {
      ++left_out;
      continue;
    }
    if (!names_own_edge(graph, cover, v)) return false;
    if (cover[graph.other(cover[v], v)] != cover[v]) return false;
  }
  if (left_out == 0) return true;
  if (has_loops(graph)) return false;  // neither parity nor a barrier would prove anything
  return left_out == 1 || left_out == least_left_out(graph, barrier, false);
}

// `twice_scale` is twice the sum of the absolute weights in use.
bool is_small_gap(double twice_gap, double twice_scale) {
  const bool in_range = twice_scale == 0 || (twice_scale > 1e-280 && twice_scale < 1e280);
  return in_range && twice_gap <= kTolerance * twice_scale;
}

// Whether rounding cannot hide a gap among potentials whose absolute values have this sum.
template <class Wide>
bool is_precise(double potentials, double twice_scale) {
  return potentials * kEpsilon<Wide> <= 0x1p-48 * twice_scale;
}

}  // namespace

bool is_optimal(const Matrix& matrix, const Assignment& assignment) {
  const auto& [column_of, price] = assignment;
  std::vector<uint8_t> taken(matrix.columns, false);
  double gap = 0, scale = 0, potentials = 0;
  Pacer pacer;
  for (int i = 0; i < matrix.rows; ++i, pacer.step(matrix.columns / 8)) {
    const int j = column_of[i];
    if (j < 0 || j >= matrix.columns || taken[j]++) return false;
    const double* costs = matrix.row(i);
    const double least = RRG_DISPATCH(least_net_cost)(costs, price.data(), matrix.columns);
    gap += costs[j] - price[j] - least, scale += std::abs(costs[j]), potentials += std::abs(least);
  }
  const double highest = *std::max_element(price.begin(), price.end());
  for (int j = 0; j < matrix.columns; ++j) gap += taken[j] ? 0 : highest - price[j];
  return is_small_gap(2 * gap, 2 * scale) && is_precise<double>(potentials, 2 * scale);
}

int least_left_out(const EdgeList& graph, const std::vector<int>& barrier, bool fractional) {
  std::vector<uint8_t> removed(graph.n(), false), lone(graph.n(), true);
  for (const int v : barrier) removed[v] = true;
  DisjointSets pieces(graph.n());
  Pacer pacer;
  for (const auto [u, v] : graph.edges()) {
    if (!removed[u] && !removed[v]) pieces.join(u, v), lone[u] = lone[v] = false;
    pacer.step();
  }
  int surplus = 0;
  for (int v = 0; v < graph.n(); ++v) {
    surplus += removed[v] ? -1 : fractional ? lone[v] : pieces.find(v) == v && pieces.size(v) % 2;
  }
  return surplus;
}

template <class Real>
bool Certificate<Real>::holds(const EdgeList& graph, const double* weights, bool fractional,
                              const Cover& cover, const Dual<Real>& dual) {
  const bool feasible = fractional ? dual.parent.empty() && is_permutation(graph, cover)
                                   : is_largest_matching(graph, cover, dual.barrier);
  if (!feasible || !fills_every_set(graph, cover, dual)) return false;
  Verdict verdict = judge_gap<Real>(graph, weights, cover, dual);
  if (verdict == kTooCoarse) verdict = judge_gap<DoubleDouble>(graph, weights, cover, dual);
  return verdict == kProved;
}

// The occupations sum to 1 at every vertex exactly when the map from v to the far end of cover[v]
// is a permutation.
template <class Real>
bool Certificate<Real>::is_permutation(const EdgeList& graph, const Cover& cover) {
  count_.assign(graph.n(), 0);
  bool valid = true;
  paced_for(graph.n(), [&](int v) {
    valid = valid && names_own_edge(graph, cover, v) && !count_[graph.other(cover[v], v)]++;
  });
  return valid;
}

// Counts in count_ the vertices of each set that are not matched inside it. There must be one.
template <class Real>
bool Certificate<Real>::fills_every_set(const EdgeList& graph, const Cover& cover,
                                        const Dual<Real>& dual) {
  const int sets = int(dual.parent.size());
  for (int set = 0; set < sets; ++set) {
    if (dual.parent[set] >= set) return false;
  }
  slacks_.bind(dual);
  count_.assign(sets, 0);
  Pacer pacer;
  for (int v = 0; sets > 0 && v < graph.n(); ++v, pacer.step()) {
    if (dual.set_of[v] == kNone) continue;
    ++count_[dual.set_of[v]];
    const int around = cover[v] == kNone ? kNone : slacks_.set_around(graph.edges()[cover[v]]);
    if (around != kNone) --count_[around];
  }
  for (int set = sets - 1; set >= 0; --set) {
    const double value = double(dual.value[set]);
    if (!(value == 0 || (value > 0 && count_[set] == 1))) return false;
    if (dual.parent[set] != kNone) count_[dual.parent[set]] += count_[set];
  }
  return true;
}

template <class Real>
template <class Wide>
auto Certificate<Real>::judge_gap(const EdgeList& graph, const double* weights, const Cover& cover,
                                  const Dual<Real>& dual) const -> Verdict {
  const Edge* edges = graph.edges().data();
  double twice_gap = 0, twice_scale = 0, duals = 0, largest = 0;
  constexpr bool kPlain = std::is_same_v<Wide, double>;
  if (!kPlain) {
    for (const Real y : dual.y) largest = std::max(largest, std::abs(double(y)));
  }
  const bool has_sets = !dual.parent.empty();
  paced_for(graph.m(), [&](int e) {
    double slack = slacks_.rough_bound(edges[e], weights[e]);
    const bool in_doubt = kPlain ? has_sets && (dual.set_of[edges[e].u] != kNone) & (slack < 0)
                                 : slack < 0x1p-48 * largest;
    if (in_doubt) slack = slacks_.template in<Wide>(edges[e], weights[e]);
    twice_gap += std::abs(slack) - slack;
  });
  std::optional<Real> highest;
  paced_for(graph.n(), [&](int v) {
    duals += std::abs(double(dual.y[v]));
    if (const int e = cover[v]; e != kNone) {
      const double slack = slacks_.template in<Wide>(edges[e], weights[e]);
      twice_gap += graph.is_loop(e) ? 2 * std::abs(slack) : std::abs(slack);
      twice_scale += std::abs(weights[e]);
    } else {
      if (!highest) highest = *std::max_element(dual.y.begin(), dual.y.end());
      twice_gap += 2 * double(*highest - dual.y[v]);
    }
  });
  if (!is_small_gap(twice_gap, twice_scale)) return kRefused;
  return is_precise<Wide>(duals, twice_scale) ? kProved : kTooCoarse;
}

template class Certificate<double>;
template class Certificate<DoubleDouble>;

}  // namespace rrg
