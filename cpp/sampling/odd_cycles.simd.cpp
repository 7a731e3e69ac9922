#include "sampling/odd_cycles.hpp"
#include "matching/lanes.simd.hpp"

namespace rrg {
namespace {

using namespace simd;

// Few open paths outlast this many passes of trim_paths().
constexpr int kTrimmingPasses = 8;

// Turns the result of a comparison into one bit for each lane. In a word of eight lanes, each byte
// keeps a different bit, and the product adds all the bytes into the highest.
inline LaneSet to_bits(I16 truth) {
  using Bytes = int8_t __attribute__((vector_size(kWidth)));
  const Bytes bytes = __builtin_convertvector(truth, Bytes);
  LaneSet bits = 0;
  for (int lane = 0; lane < kWidth; lane += 8) {
    const auto word = load<uint64_t>(reinterpret_cast<const char*>(&bytes) + lane);
    bits |= LaneSet((word & 0x8040'2010'0804'0201) * 0x0101'0101'0101'0101 >> 56) << lane;
  }
  return bits;
}

inline LaneSet& kept(CycleSearch s, const Port& port) { return s.kept[port.weight / kLinkPlaces]; }

// Finds the third best offer to each vertex, and drops the edges whose offer is no better.
template <int Degree>
void keep_two_best(const MinSumView g, CycleSearch s) {
  for (int v = 0; v < g.n; ++v) {
    for (int part = 0; part < kParts; ++part) {
      const auto offer = [&](const Port& port) { return get(row_at(g, port.in), part); };
      TwoSmallest best(g.ceiling);
      I16 third = best.second;
      for_ports<Degree>(g, v, [&](const Port& port) {
        third = min(third, max(best.second, offer(port))), best.add(offer(port));
      });
      put(s.third[v], part, third);
      for_ports<Degree>(g, v, [&](const Port& port) {
        kept(s, port) &= ~(to_bits(offer(port) >= third) << part * kWidth);
      });
    }
  }
}

// The lanes in which two edges are kept at v.
template <int Degree>
inline LaneSet inside_path(const MinSumView& g, CycleSearch s, int v) {
  LaneSet one = 0, two = 0;
  for_ports<Degree>(g, v,
                    [&](const Port& port) { two |= one & kept(s, port), one |= kept(s, port); });
  return two;
}

// Shortens the open paths from their ends, in all lanes at once, which is far quicker than
// following them.
template <int Degree>
void trim_paths(const MinSumView g, CycleSearch s, int way) {
  for (int left = g.n, v = way > 0 ? 0 : g.n - 1; left > 0; --left, v += way) {
    const LaneSet inside = inside_path<Degree>(g, s, v);
    for_ports<Degree>(g, v, [&](const Port& port) { kept(s, port) &= inside; });
  }
}

template <int Degree>
void prepare_walks(const MinSumView g, CycleSearch s) {
  for (int v = 0; v < g.n; ++v) {
    s.unvisited[v] = inside_path<Degree>(g, s, v);
    for_ports<Degree>(g, v, [&](const Port& port) {
      s.exits[&port - g.ports] = {kept(s, port), s.position[g.heads[&port - g.ports]]};
    });
  }
}

// Walks along one lane's kept edges, as far as unvisited vertices go. Returns δ if the edges close
// an odd cycle, and otherwise 0.
//
// Let t_0 = 0 and t_(k+1) = w_k − t_k. On a cycle of length ℓ, then y_k = t_k + (−1)^k t_ℓ/2. Since
// t_ℓ is known only at the end, the least ĥ_k − t_k is kept for even and for odd k separately.
template <int Degree>
int64_t follow(const MinSumView& g, CycleSearch s, int start, int lane) {
  int64_t t = 0, least = INT32_MAX, least_of_other_parity = least;
  int v = start, before = -1, odd = 0;
  do {
    uint64_t way_out = 0;  // the row of its weight, and its far end. A branch would be slower
    for_ports<Degree>(g, v, [&](const Port& port) {
      const Exit exit = s.exits[&port - g.ports];
      const uint64_t open = exit.kept >> lane & (exit.far_end != before);
      way_out = max(way_out, (uint64_t{port.weight} << 32 | uint32_t(exit.far_end)) & -open);
    });
    s.unvisited[v] ^= LaneSet{1} << lane;
    if (!way_out) return 0;  // two parallel edges
    const int64_t lowered = min(least_of_other_parity, s.third[v].lane[lane] - t);
    least_of_other_parity = least, least = lowered;
    t = row_at(g, Place(way_out >> 32)).lane[lane] - t;
    before = v, v = int(uint32_t(way_out)), odd ^= 1;
  } while (s.unvisited[v] >> lane & 1);
  if (v != start || !odd) return 0;
  return min<int64_t>(min(least - t / 2, least_of_other_parity + t / 2), kLimit);
}

}  // namespace

template <>
void add_cycle_features<kIsa>(const MinSumView& view, CycleSearch search, LaneTotals* totals) {
  int64_t sum[kLanes] = {}, least[kLanes] = {}, cycles[kLanes] = {};
  with_degree(view, [&](auto degree) {
    const MinSumView g = view;
    keep_two_best<degree>(g, search);
    for (int pass = 0; pass < kTrimmingPasses; ++pass) {
      trim_paths<degree>(g, search, pass % 2 ? 1 : -1);
    }
    prepare_walks<degree>(g, search);
    for (int v = 0; v < g.n; ++v) {
      while (search.unvisited[v]) {
        const int lane = __builtin_ctz(search.unvisited[v]);
        const int64_t extra = follow<degree>(g, search, v, lane);
        if (extra <= 0) continue;
        sum[lane] += extra, least[lane] = cycles[lane]++ ? min(least[lane], extra) : extra;
      }
    }
  });
  for (int lane = 0; lane < kLanes; ++lane) {
    totals[0].sum[lane % 4][lane / 4] += least[lane] * (cycles[lane] / 2);
    totals[1].sum[lane % 4][lane / 4] += sum[lane];
  }
}

}  // namespace rrg
