#include "sampling/odd_cycles.hpp"

namespace rrg {

void OddCycles::add_features(const MinSumView& view, LaneTotals* totals) {
  kept_.assign(view.edges, ~LaneSet{0});
  kept_.resize(view.edges + view.n, 0);  // no self-loop is kept
  unvisited_.resize(view.n), third_.resize(view.n), position_.resize(view.n + 1);
  exits_.resize(view.first[view.n]);
  for (int v = 0; v < view.n; ++v) position_[view.vertex_at[v]] = v;
  const CycleSearch search{kept_.data(), unvisited_.data(), third_.data(), position_.data(),
                           exits_.data()};
  RRG_DISPATCH(add_cycle_features)(view, search, totals);
}

}  // namespace rrg
