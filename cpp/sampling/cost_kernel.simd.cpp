#include "sampling/cost_kernel.hpp"

#include "matching/lanes.simd.hpp"

namespace rrg {

using namespace simd;

template <>
void copy_windows<kIsa>(const int16_t* table, const uint16_t* starts, int edges, const int* link_of,
                        Link* links) {
  for (int e = 0; e < edges; ++e) {
    for (int part = 0; part < kParts; ++part) {
      put(links[link_of[e]].weight, part, load<I16>(table + starts[e] + part * kWidth));
    }
  }
}

template <>
void weights_of_uniforms<kIsa>(Formula formula, double scale, int count, double* values) {
  formula.visit([=](auto chosen) {
    for (int i = 0; i < count; i += kBytes / 8) {
      store(values + i, decltype(chosen)::template weight<Math>(load<F64>(values + i)) * scale);
    }
  });
}

template <>
void add_local_controls<kIsa>(const MinSumView& view, int half, LaneTotals* controls) {
  with_degree(view, [&](auto degree) {
    const MinSumView g = view;
    for (int part = 0; part < kParts; ++part) {
      sum_lanes<2>(g.n, part, controls, [&](int v, auto* sums) {
        TwoSmallest best(g.ceiling);
        const auto weight = [&](const Port& port) { return get(row_at(g, port.weight), part); };
        for_ports<degree>(g, v, [&](const Port& port) { best.add(weight(port)); });
        for_ports<degree>(g, v, [&](const Port& port) {
          put(row_at(g, port.out), part, best.without(weight(port)));
        });
        sums[0].add(best.first), sums[1].add(best.second);
      });
      sum_lanes<2>(g.edges, part, controls + 2, [&](int e, auto* sums) {
        Link& link = g.links[e];
        const I16 a = get(link.forward, part), b = get(link.backward, part);
        const I16 w = get(link.weight, part), raised = w + splat(half);
        sums[0].add(min(w, a + b)), sums[1].add(min(a, b));
        put(link.forward, part, raised - a), put(link.backward, part, raised - b);
      });
    }
  });
}

}  // namespace rrg
