// Both problems become a perfect matching on two copies of the vertices, v and v' = n + v.
#include <climits>
#include <stdexcept>

#include "matching/lemon.hpp"
#include "matching/lemon_run.hpp"
#include "matching/wide_integer.hpp"

namespace rrg {
namespace {

// Every weight is a multiple of 2^unit and smaller than 2^top.
struct BitRange {
  int unit = INT_MAX, top = INT_MIN;
};

BitRange bit_range(const double* weights, int m) {
  BitRange range;
  for (int e = 0; e < m; ++e) {
    if (weights[e] == 0) continue;
    int exponent;
    const auto mantissa = uint64_t(std::ldexp(std::frexp(std::abs(weights[e]), &exponent), 53));
    range.unit = std::min(range.unit, exponent - 53 + __builtin_ctzll(mantissa));
    range.top = std::max(range.top, exponent);
  }
  return range.top == INT_MIN ? BitRange{0, 0} : range;
}

int bit_width(int n) { return 32 - __builtin_clz(unsigned(n) | 1); }

// Fractional: edge (u, v) becomes (u, v') and (v, u'), each standing for one half of it.
// Matching: it becomes (u, v) and (u', v'), and each v is joined to v' at a price above any total,
// so the optimum leaves out as few vertices as it can.
template <int Limbs>
void solve_doubled(const Graph& graph, const double* weights, bool fractional, BitRange range,
                   Cover& cover) {
  using Number = WideInteger<Limbs>;
  const int n = graph.n();
  std::vector<Edge> edges;
  std::vector<Number> gains;
  for (int e = 0; e < graph.m(); ++e) {
    const auto [u, v] = graph.edges()[e];
    edges.push_back({u, fractional ? n + v : v});
    edges.push_back({fractional ? v : n + u, fractional ? n + u : n + v});
    gains.insert(gains.end(), 2, (u == v ? 2 : 1) * Number::from_double(-weights[e], range.unit));
  }
  const Number price = Number::from_double(1, range.unit - range.top - bit_width(n) - 1);
  for (int v = 0; !fractional && v < n; ++v) {
    edges.push_back({v, n + v});
    gains.push_back(-price);
  }
  if (!run_lemon<false>(2 * n, edges, gains, cover, [](const Number&) {})) {
    throw std::invalid_argument(
        "the fractional problem is infeasible: no occupations sum to 1 at every vertex");
  }
  cover.resize(n);
  for (int& e : cover) e = e < 2 * graph.m() ? e / 2 : kNone;
}

}  // namespace

void solve_in_integers(const Graph& graph, const double* weights, bool fractional, Cover& cover) {
  const BitRange range = bit_range(weights, graph.m());
  // The price of a vertex left out is n weights, a dual at most n prices; LEMON scales by 4.
  const int bits = range.top - range.unit + 2 * bit_width(graph.n()) + 10;
  if (bits <= 3 * 64) return solve_doubled<3>(graph, weights, fractional, range, cover);
  solve_doubled<34>(graph, weights, fractional, range, cover);  // doubles span 2098 bits
}

}  // namespace rrg
