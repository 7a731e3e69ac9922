#include "sampling/lane_draws.hpp"

#include <algorithm>
#include <numeric>

#include "sampling/cost_kernel.hpp"

namespace rrg {
namespace {

// Cells about a thousandth as wide as a matched weight. Few enough, at small z, to stay in cache.
int ring_size(int z) {
  int size = 4096;
  while (size < 1 << 16 && size / 1024 < z) size *= 2;
  return size;
}

}  // namespace

void to_weights(Law law, int z, std::vector<double>& values) {
  const size_t count = values.size();
  values.resize((count + 7) / 8 * 8, 0.5);
  RRG_DISPATCH(weights_of_uniforms)(law, 0.5 * z, int(values.size()), values.data());
  values.resize(count);
}

CellRing::CellRing(Law law, int z) : law(law), z(z), size(ring_size(z)), cell(size + kLanes) {
  Rng rng(0, 0);
  std::iota(cell.begin(), cell.begin() + size, 0);
  for (int i = 1; i < size; ++i) std::swap(cell[i], cell[rng.below(i + 1)]);
  std::copy_n(cell.begin(), kLanes, cell.begin() + size);

  std::vector<double> middles;
  for (const int c : cell) middles.push_back((c + 0.5) / size);
  to_weights(law, z, middles);
  for (const double w : middles)
    weight.push_back(int16_t(std::min<double>(w * kUnit + 0.5, kLimit)));
}

void LaneDraws::renew(int edges, Rng& rng) {
  edges_ = edges;
  starts_.resize((edges + 3) / 4 * 4);
  const uint64_t mask = (ring_.size - 1) * uint64_t{0x0001'0001'0001'0001};
  for (int e = 0; e < edges; e += 4) {
    const uint64_t bits = rng() & mask;
    for (int k = 0; k < 4; ++k) starts_[e + k] = uint16_t(bits >> 16 * k);
  }
}

void LaneDraws::load(MinSum& min_sum) const {
  RRG_DISPATCH(copy_windows)
  (ring_.weight.data(), starts_.data(), edges_, min_sum.link_of(), min_sum.view().links);
}

const double* LaneDraws::exact_weights(int lane, Rng& rng) {
  const double width = 1.0 / ring_.size;
  weights_.resize(edges_);
  for (int e = 0; e < edges_; ++e) {
    weights_[e] = (ring_.cell[starts_[e] + lane] + rng.uniform()) * width;
  }
  to_weights(ring_.law, ring_.z, weights_);
  return weights_.data();
}

}  // namespace rrg
