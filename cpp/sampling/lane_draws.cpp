#include "sampling/lane_draws.hpp"

#include <algorithm>
#include <numeric>

#include "sampling/cost_kernel.hpp"

namespace rrg {
namespace {

// The optimum uses weights from about the lowest 1/z of the law, and about a thousand cells should
// fall in there. More would only crowd the cache.
int ring_size(int z) {
  int size = 4096;
  while (size < 1 << 16 && size / 1024 < z) size *= 2;
  return size;
}

int16_t to_lane(double weight, double unit) {
  return int16_t(std::clamp<double>(weight * unit + 0.5, 0, kLimit));
}

// The weight at the middle of each cell, as the integer that a lane holds.
std::vector<int16_t> round_cells(const CellRing& ring, bool loops) {
  std::vector<double> middles;
  for (const int cell : ring.cell) middles.push_back((cell + 0.5) / ring.size);
  ring.to_weights(loops ? int(middles.size()) : 0, middles);
  std::vector<int16_t> rounded;
  for (const double w : middles) rounded.push_back(to_lane(w, ring.unit));
  return rounded;
}

}  // namespace

void to_weights(const Law& law, double z, int loops, std::vector<double>& values, Loops rule) {
  const size_t count = values.size();
  if (law.table) {
    for (size_t e = 0; e < count; ++e) {
      values[e] = (*law.table)(values[e]) + law.offset(e + loops >= count);
    }
  } else {
    values.resize((count + 7) / 8 * 8, 0.5);
    RRG_DISPATCH(weights_of_uniforms)(law.formula, 0.5 * z, int(values.size()), values.data());
    values.resize(count);
  }
  if (!rule.penalised()) return;
  for (size_t e = count - loops; e < count; ++e) values[e] = rule.weight(values[e]);
}

CellRing::CellRing(const Law& law, double z, double cheap_share, Loops rule, double scale)
    : law(law),
      z(z),
      cheap_share(cheap_share),
      unit(kUnit * scale),
      rule(rule),
      size(ring_size(int(z * cheap_share))),
      cell(size + kLanes) {
  Rng rng(0, 0);
  std::iota(cell.begin(), cell.begin() + size, 0);
  for (int i = 1; i < size; ++i) std::swap(cell[i], cell[rng.below(i + 1)]);
  std::copy_n(cell.begin(), kLanes, cell.begin() + size);
  weight = round_cells(*this, false), loop_weight = round_cells(*this, true);
  if (cheap_share < 1) ceiling = std::max<int>(*std::max_element(weight.begin(), weight.end()), 1);
  ceiling = std::min<int>(ceiling, std::max<int>(to_lane(rule.penalty, unit), 1));
}

void CellRing::to_weights(int loops, std::vector<double>& values) const {
  if (cheap_share < 1) {  // the lowest weights come from uniform numbers near 1
    for (size_t e = 0; e + loops < values.size(); ++e) values[e] = 1 - cheap_share * values[e];
  }
  rrg::to_weights(law, z, loops, values, rule);
}

void LaneDraws::renew(const EdgeList& graph, Rng& rng) {
  edges_ = graph.m(), loops_ = count_loops(graph);
  starts_.resize((edges_ + 3) / 4 * 4);
  const uint64_t mask = (ring_.size - 1) * uint64_t{0x0001'0001'0001'0001};
  for (int e = 0; e < edges_; e += 4) {
    const uint64_t bits = rng() & mask;
    for (int k = 0; k < 4; ++k) starts_[e + k] = uint16_t(bits >> 16 * k);
  }
}

void LaneDraws::load(MinSum& min_sum) const {
  min_sum.set_ceiling(ring_.ceiling);
  const auto copy = [&](const std::vector<int16_t>& table, int first, int count) {
    RRG_DISPATCH(copy_windows)
    (table.data(), starts_.data() + first, count, min_sum.link_of() + first, min_sum.view().links);
  };
  const MinSumView& view = min_sum.view();
  if (view.first[view.n] == 2 * view.edges) return copy(ring_.weight, 0, view.edges);  // no loops
  // If the two tables are equal, use only the first, which leaves more room in the cache.
  const bool alike = ring_.law.edge_offset == ring_.law.loop_offset && ring_.cheap_share == 1 &&
                     !ring_.rule.penalised();
  const int loops = alike ? 0 : loops_;
  copy(ring_.weight, 0, edges_ - loops), copy(ring_.loop_weight, edges_ - loops, loops);
}

const double* LaneDraws::exact_weights(int lane, Rng& rng) {
  const double width = 1.0 / ring_.size;
  weights_.resize(edges_);
  for (int e = 0; e < edges_; ++e) {
    weights_[e] = (ring_.cell[starts_[e] + lane] + rng.uniform()) * width;
  }
  ring_.to_weights(loops_, weights_);
  return weights_.data();
}

}  // namespace rrg
