#include "sampling/swap_change.hpp"

#include <algorithm>
#include <numeric>

namespace rrg {
namespace {

// Near the least variance x time for matching at z = 3, from 32 to 256 vertices.
constexpr int kDepth = 16, kBlocks = 6;

}  // namespace

double CostChange::estimate(const Graph& from, const Graph& to) {
  min_sum_.bind(from);
  double bethe = 0, correction = 0;
  for (int block = 0; block < kBlocks; ++block) {
    draw(from.m());
    for (const int sign : {-1, 1}) {
      const Graph& graph = sign < 0 ? from : to;
      const double energy = bethe_energy(graph);
      bethe += sign * energy;
      if (block == 0) correction += sign * (exact_cost(graph) - energy);
    }
  }
  return bethe / kBlocks + correction;
}

void CostChange::draw(int edges) {
  drawn_.resize(size_t(edges) * kLanes);
  RRG_DISPATCH(cavity::draw_weights)(rng_, law_, drawn_.data(), int(drawn_.size()));
  Row* rows = min_sum_.weights();
  for (int e = 0; e < edges; ++e) {
    const float* w = &drawn_[size_t(e) * kLanes];
    for (int lane = 0; lane < kLanes; ++lane) {
      rows[e].lane[lane] = int16_t(std::min(int(w[lane] * kUnit), kLimit));
    }
  }
}

double CostChange::bethe_energy(const Graph& graph) {
  double energies[kLanes];
  min_sum_.bind(graph);
  min_sum_.clear_fields();
  min_sum_.sweep(kDepth);
  min_sum_.energy(energies);
  return std::accumulate(energies, energies + kLanes, 0.0) / kLanes;
}

double CostChange::exact_cost(const Graph& graph) {
  min_sum_.sweep(std::max(0, warm_start_depth(graph) - kDepth));
  const std::vector<Row>& potentials = min_sum_.potentials();
  weights_.resize(graph.m());
  double total = 0;
  for (int lane = 0; lane < kLanes; ++lane) {
    for (int e = 0; e < graph.m(); ++e) weights_[e] = drawn_[size_t(e) * kLanes + lane];
    total += solver_.solve(graph, weights_.data(), potentials, lane);
  }
  return total / kLanes;
}

}  // namespace rrg
