#include "matching/lanes.simd.hpp"

namespace rrg {
namespace {

using namespace simd;

// Above this many edges the rows no longer fit in a core's own cache.
constexpr int kCachedEdges = 4000, kPrefetchAhead = 24;

inline I16 offer(const MinSumView& g, int id, int part) {
  return get(g.weights[id >> 1], part) - get(g.fields[id ^ 1], part);
}

// Keeps an eighth of the old field. Offers lie in [-kLimit, 2 kLimit], so nothing overflows.
inline void relax(Row& field, int part, I16 target) {
  put(field, part, target + ((get(field, part) - target + 4) >> 3));
}

inline TwoSmallest smallest_offers(const MinSumView& g, int v, int part) {
  TwoSmallest best{splat(kLimit), splat(kLimit)};
  for (int a = g.first_arc[v]; a < g.first_arc[v + 1]; ++a) best.add(offer(g, g.arcs[a].id, part));
  return best;
}

// Z edges at each vertex, held in registers. The least of the others comes from running minima
// taken from both ends.
template <int Z, bool Loops, bool Prefetch>
void sweep_regular(const MinSumView g) {
  const Arc* arcs = g.arcs;
  const Arc* const last_ahead = g.arcs + g.first_arc[g.n] - kPrefetchAhead - Z;
  for (int v = 0; v < g.n; ++v, arcs += Z + Loops) {
    int id[Z];
    for (int k = 0; k < Z; ++k) id[k] = arcs[k].id;
    if (Prefetch && arcs < last_ahead) {
      for (int k = 0; k < Z; ++k) {
        const int ahead = arcs[kPrefetchAhead / (Z + Loops) * (Z + Loops) + k].id;
        __builtin_prefetch(g.weights + (ahead >> 1));
        __builtin_prefetch(g.fields + ahead), __builtin_prefetch(g.fields + (ahead ^ 1));
      }
    }
    for (int part = 0; part < kParts; ++part) {
      I16 x[Z], before[Z];
      for (int k = 0; k < Z; ++k) x[k] = offer(g, id[k], part);
      before[0] = Loops ? get(g.weights[arcs[Z].id >> 1], part) : splat(kLimit);
      for (int k = 1; k < Z; ++k) before[k] = min(before[k - 1], x[k - 1]);
      relax(g.fields[id[Z - 1]], part, before[Z - 1]);
      I16 after = x[Z - 1];
      for (int k = Z - 2; k >= 0; --k) {
        relax(g.fields[id[k]], part, min(before[k], after));
        after = min(after, x[k]);
      }
    }
  }
}

template <int Z>
void sweep_regular(const MinSumView& g) {
  if (g.m > kCachedEdges) {
    g.loops ? sweep_regular<Z, true, true>(g) : sweep_regular<Z, false, true>(g);
  } else {
    g.loops ? sweep_regular<Z, true, false>(g) : sweep_regular<Z, false, false>(g);
  }
}

void sweep_any(const MinSumView g) {
  const int last_ahead = g.m > kCachedEdges ? g.first_arc[g.n] - kPrefetchAhead : 0;
  for (int v = 0; v < g.n; ++v) {
    for (int part = 0; part < kParts; ++part) {
      const TwoSmallest best = smallest_offers(g, v, part);
      for (int a = g.first_arc[v]; a < g.first_arc[v + 1]; ++a) {
        const int id = g.arcs[a].id;
        relax(g.fields[id], part, best.without(offer(g, id, part)));
        if (a < last_ahead) {
          const int ahead = g.arcs[a + kPrefetchAhead].id;
          __builtin_prefetch(g.weights + (ahead >> 1));
          __builtin_prefetch(g.fields + ahead), __builtin_prefetch(g.fields + (ahead ^ 1));
        }
      }
    }
  }
}

}  // namespace

template <>
void min_sum_sweep<kIsa>(const MinSumView& g) {
  switch (g.degree - g.loops) {
    case 3:
      return sweep_regular<3>(g);
    case 4:
      return sweep_regular<4>(g);
    case 5:
      return sweep_regular<5>(g);
    default:
      return sweep_any(g);
  }
}

template <>
void bethe_energy<kIsa>(const MinSumView& view, double* energy) {
  const MinSumView g = view;
  for (int lane = 0; lane < kLanes; ++lane) energy[lane] = 0;
  for (int part = 0; part < kParts; ++part) {
    LaneSum sum(energy, part);
    for (int v = 0; v < g.n; ++v) sum.add(smallest_offers(g, v, part).first);
    for (int e = 0; e < g.m; ++e) {
      if (g.edges[e].u == g.edges[e].v) continue;
      const I16 w = get(g.weights[e], part);
      sum.add(max(get(g.fields[2 * e], part) + get(g.fields[2 * e + 1], part), w) - w);
    }
  }
}

template <>
void min_sum_potentials<kIsa>(const MinSumView& view, Row* potentials) {
  const MinSumView g = view;
  for (int v = 0; v < g.n; ++v) {
    for (int part = 0; part < kParts; ++part) {
      const TwoSmallest best = smallest_offers(g, v, part);
      I16 y = (best.first + best.second) >> 1;
      if (g.loops) y = min(y, get(g.weights[g.arcs[g.first_arc[v + 1] - 1].id >> 1], part));
      put(potentials[v], part, y);
    }
  }
}

}  // namespace rrg
