#include "cavity/kernels.hpp"

#include "runtime/simd.hpp"

namespace rrg::cavity {
namespace {

using simd::F32;

constexpr int kRow = 16;                     // floats in 64 bytes
constexpr int kWidth = kRow / simd::kParts;  // floats in a vector

F32 get(const float* from) { return simd::load<F32>(from); }

F32 field_at(const Windows& fields, unsigned i) {
  return get(fields.start[i / kWindow] + i % kWindow);
}

F32 clamp(F32 x, F32 low, F32 high) { return simd::max(low, simd::min(x, high)); }

// Calls use(i, w) with a vector w of new weights for the samples from i on. A uniform number is the
// middle of one of 2^30 equal intervals, rounded to the nearest float. The bias of the mean weight
// is a few parts in 10^9: see docs/cavity-sampling.md.
template <class Use>
void for_weights(WideRng& wide, const Weights& weights, int count, Use use) {
  if (const float* drawn = weights.drawn) {
    for (int i = 0; i < count; i += kWidth) use(i, get(drawn + i));
    return;
  }
  const float scale = weights.scale;
  weights.formula.visit([&](auto law) {
    for (int part = 0; part < simd::kParts; ++part) {
      simd::VectorRng rng(wide, part);
      for (int i = part * kWidth; i < count; i += kRow) {
        const F32 u = __builtin_convertvector(simd::I32(simd::U32(rng()) >> 1 | 1), F32) * 0x1p-31f;
        use(i, scale * decltype(law)::template weight<simd::Math>(u));
      }
    }
  });
}

}  // namespace

template <>
void draw_weights<kIsa>(WideRng& rng, const Weights& weights, float* out, int count) {
  for_weights(rng, weights, count, [=](int i, F32 w) { simd::store(out + i, w); });
}

template <>
void open_stars<kIsa>(Stars& stars, int count) {
  for (int i = 0; i < count; i += kWidth) {
    const F32 loop = get(stars.loop + i);
    simd::store(stars.field + i, loop);
    simd::store(stars.charge + i, loop + loop);
    simd::store(stars.cheapest + i, loop);
  }
}

template <>
void add_branch<kIsa>(WideRng& rng, const Weights& weights, const Windows& fields,
                      const Windows& ahead, Stars& stars, int count) {
  for_weights(rng, weights, count, [&](unsigned i, F32 w) {
    __builtin_prefetch(ahead.start[i / kWindow] + i % kWindow, 0, 2);
    __builtin_prefetch(ahead.start[i / kWindow] + kWindow - 1, 0, 2);
    const F32 offer = w - field_at(fields, i), best = get(stars.field + i);
    const F32 charge = get(stars.charge + i), cheapest = get(stars.cheapest + i);
    simd::store(stars.charge + i, offer < best ? w : charge);
    simd::store(stars.field + i, simd::min(offer, best));
    simd::store(stars.cheapest + i, simd::min(w, cheapest));
  });
}

template <>
void sum_stars<kIsa>(const Stars& stars, float penalty, int count, StarSums& sums) {
  for (int first = 0; first < kRow; first += kWidth) {
    F32 excess{}, loop_cost{}, loops{}, unmatched{};
    for (int i = first; i < count; i += kRow) {
      const F32 loop = get(stars.loop + i), field = get(stars.field + i);
      const auto self_matched = (field == loop) & (field < penalty);
      excess += get(stars.charge + i) - get(stars.cheapest + i);
      loop_cost += self_matched ? loop : F32{};
      loops += self_matched ? F32{} + 1 : F32{};
      unmatched += field == penalty ? F32{} + 1 : F32{};
    }
    for (int k = 0; k < kWidth; ++k) {
      sums.excess += excess[k];
      sums.loop_cost += loop_cost[k];
      sums.loops += loops[k];
      sums.unmatched += unmatched[k];
    }
  }
}

template <>
void extend_paths<kIsa>(Paths& paths, const float* weight, const float* outside, int count) {
  for (int i = 0; i < count; i += kWidth) {
    const F32 w = get(weight + i), g = get(outside + i);
    const F32 low = get(paths.low + i), high = get(paths.high + i);
    simd::store(paths.offset + i, w - get(paths.offset + i));
    simd::store(paths.low + i, simd::min(g, w - high));
    simd::store(paths.high + i, simd::min(g, w - low));
  }
}

// Close the path by the edge `weight`. Going once round, a field h comes back as clamp(lap - h) if
// the length is odd, and as clamp(lap + h) if it is even. Per vertex and on average, the fractional
// cost of the cycle is the field that comes back unchanged (`periodic`), and the cost of the chain
// is the field that comes out when h is drawn from the population.
//
// An odd cycle is half occupied if low < lap/2 < high. A matching then pays more: the distance from
// lap/2 to the nearer of these bounds, once for the whole cycle.
template <>
void close_paths<kIsa>(const Paths& paths, int length, bool fractional, const float* weight,
                       const Windows& fields, float* shift, int count) {
  for (int i = 0; i < count; i += kWidth) {
    const F32 low = get(paths.low + i), high = get(paths.high + i), h = field_at(fields, i);
    F32 result;
    if (length % 2 == 0) {
      const F32 lap = get(paths.offset + i) - get(weight + i);
      const F32 periodic = lap > 0 ? high : lap < 0 ? low : (low + high) * 0.5f;
      result = periodic - clamp(lap + h, low, high);
    } else {
      const F32 lap = get(paths.offset + i) + get(weight + i);
      const F32 periodic = clamp(lap * 0.5f, low, high);
      result = periodic - clamp(lap - h, low, high);
      if (!fractional) result += simd::min(high - periodic, periodic - low) / float(length);
    }
    simd::store(shift + i, result);
  }
}

}  // namespace rrg::cavity
