#include <climits>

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

// LEMON maximises the sum of the edges' gains. Here a gain is a bonus less the weight, and the
// bonus is larger than any total, so the best matching has as many edges as possible. In a matching
// with penalties, those of the edge's two ends take the place of the bonus.
//
// A fractional problem becomes a matching between the vertices v and copies v' of them. The edges
// (u, v') and (v, u') each stand for one half of the edge (u, v).
template <int Limbs>
void solve_with_bonus(const EdgeList& graph, const double* weights, bool fractional, int unit,
                      int bonus_bits, Cover& cover) {
  using Number = WideInteger<Limbs>;
  const int n = graph.n(), copies = fractional ? 2 : 1, shift = fractional ? n : 0;
  const Number bonus = Number::from_double(1, -bonus_bits);
  const bool penalised = !fractional && has_loops(graph);
  const int proper = graph.m() - (penalised ? n : 0);
  const auto weight = [&](int e) { return Number::from_double(weights[e], unit); };
  std::vector<Edge> edges;
  std::vector<Number> gains;
  for (int e = 0; e < proper; ++e) {
    const auto [u, v] = graph.edges()[e];
    edges.push_back({u, shift + v});
    if (fractional) edges.push_back({v, shift + u});
    const Number saved = penalised ? weight(proper + u) + weight(proper + v) : bonus;
    gains.insert(gains.end(), copies, saved - (u == v ? 2 : 1) * weight(e));
  }
  run_lemon<lemon::MaxWeightedMatching>(copies * n, edges, gains, cover, [](const Number&) {});
  cover.resize(n);
  for (int v = 0; v < n; ++v) {
    if (cover[v] != kNone) {
      cover[v] /= copies;
    } else if (penalised) {
      cover[v] = proper + v;
    } else if (fractional) {
      throw Infeasible();
    }
  }
}

}  // namespace

void solve_in_integers(const EdgeList& graph, const double* weights, bool fractional,
                       Cover& cover) {
  const BitRange range = bit_range(weights, graph.m());
  const int bonus_bits = range.top - range.unit + (32 - __builtin_clz(unsigned(graph.n()) | 1)) + 2;
  // Eight spare bits, since LEMON multiplies gains by 4 and adds a few numbers of that size.
  // Doubles span at most 2098 bits, so 34 words of 64 bits are always enough.
  const auto solve = bonus_bits + 8 <= 128 ? solve_with_bonus<2> : solve_with_bonus<34>;
  solve(graph, weights, fractional, range.unit, bonus_bits, cover);
}

}  // namespace rrg
