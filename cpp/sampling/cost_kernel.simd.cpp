#include "sampling/cost_kernel.hpp"

#include "matching/lanes.simd.hpp"

namespace rrg {

using namespace simd;

namespace {

// Good to 1e-4, a fraction of the lanes' resolution: ln(2^k (1 + f)) with a fitted quartic in f.
struct RoughMath {
  static F32 log(F32 x) {
    const F32 k = __builtin_convertvector((I32(x) >> 23) - 127, F32);
    const F32 f = F32((U32(x) & 0x7fffff) | 0x3f800000) - 1.f;
    return k * 0.693147f + f * (0.997186f + f * (-0.469762f + f * (0.223082f - f * 0.057418f)));
  }
};

}  // namespace

template <>
void draw_cells<kIsa>(WideRng& wide, int rows, Row* cells) {
  for (int part = 0; part < kParts; ++part) {
    VectorRng rng(wide, part);
    for (int e = 0; e < rows; ++e) put(cells[e], part, I16(rng()));
  }
}

template <>
void weights_of_cells<kIsa>(Law law, float scale, int rows, const Row* cells, Row* weights) {
  law.visit([=](auto chosen) {
    const auto weight = [=](U32 cell) {
      const F32 u = (__builtin_convertvector(I32(cell), F32) + 0.5f) * (1.f / kCells);
      const F32 w = decltype(chosen)::template weight<RoughMath>(u) * (scale * kUnit);
      return __builtin_convertvector(min(max(w + 0.5f, F32{}), F32{} + float(kLimit)), I32);
    };
    for (int e = 0; e < rows; ++e) {
      for (int part = 0; part < kParts; ++part) {
        const U32 pair = U32(get(cells[e], part));
        put(weights[e], part, I16(weight(pair & 0xffff) | weight(pair >> 16) << 16));
      }
    }
  });
}

template <>
void weights_of_uniforms<kIsa>(Law law, double scale, int count, double* values) {
  law.visit([=](auto chosen) {
    for (int i = 0; i < count; i += kBytes / 8) {
      store(values + i, decltype(chosen)::template weight<Math>(load<F64>(values + i)) * scale);
    }
  });
}

template <>
void local_controls<kIsa>(const MinSumView& view, double* controls) {
  const MinSumView g = view;
  for (int i = 0; i < kControls * kLanes; ++i) controls[i] = 0;
  for (int part = 0; part < kParts; ++part) {
    LaneSum first(controls, part), second(controls + kLanes, part);
    for (int v = 0; v < g.n; ++v) {
      const Arc* arcs = g.arcs + g.first_arc[v];
      TwoSmallest best{splat(kLimit), splat(kLimit)};
      for (int k = 0; k < g.degree; ++k) best.add(get(g.weights[arcs[k].id >> 1], part));
      for (int k = 0; k < g.degree; ++k) {
        put(g.fields[arcs[k].id], part, best.without(get(g.weights[arcs[k].id >> 1], part)));
      }
      first.add(best.first), second.add(best.second);
    }
    LaneSum capped(controls + 2 * kLanes, part), lesser(controls + 3 * kLanes, part);
    for (int e = 0; e < g.m; ++e) {
      if (g.edges[e].u == g.edges[e].v) {
        put(g.fields[2 * e + 1], part, I16{});
        continue;
      }
      const I16 a = get(g.fields[2 * e], part), b = get(g.fields[2 * e + 1], part);
      capped.add(min(get(g.weights[e], part), a + b)), lesser.add(min(a, b));
      put(g.fields[2 * e], part, a - splat(kUnit / 2));
      put(g.fields[2 * e + 1], part, b - splat(kUnit / 2));
    }
  }
}

}  // namespace rrg
