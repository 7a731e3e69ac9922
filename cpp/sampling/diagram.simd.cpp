#include "sampling/diagram.hpp"
#include "matching/lanes.simd.hpp"

namespace rrg {

using namespace simd;

template <>
void add_shortest_path<kIsa>(const MinSumView& view, const DiagramStep* steps, size_t count,
                             int dropped_bits, Row* costs, LaneTotals& totals) {
  const MinSumView g = view;
  for (size_t k = 0; k < count; ++k) {
    const DiagramStep step = steps[k];
    for (int part = 0; part < kParts; ++part) {
      const I16 weight = get(row_at(g, step.weight), part) >> dropped_bits;
      const I16 cost = get(costs[step.from], part) + weight;
      put(costs[step.to], part, min(get(costs[step.rival], part), cost));
    }
  }
  for (int part = 0; part < kParts; ++part) {
    const I16 total = get(costs[steps[count - 1].to], part);
    sum_lanes<1>(1 << dropped_bits, part, &totals, [&](int, auto* sum) { sum->add(total); });
  }
}

}  // namespace rrg
