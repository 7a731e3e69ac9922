#include "sampling/cheap_edges.hpp"

#include <cmath>

#include "sampling/lane_draws.hpp"

namespace rrg {

CheapEdges::CheapEdges(const Law& law, double z, double share) : law_(law), z_(z), share_(share) {
  std::vector<double> border{share < 1 ? 1 - share : 0.5};
  to_weights(law, z, 0, border);
  least_dear_ = border[0];
}

const Graph& CheapEdges::choose(const Graph& whole, Rng& rng) {
  whole_ = &whole;
  for (const int e : chosen_) is_chosen_[e] = false;
  is_chosen_.resize(whole.m());
  chosen_.clear();
  // The number of dear edges before the next cheap one is geometric.
  const int proper = whole.m() - count_loops(whole);
  const double scale = 1 / std::log1p(-share_);
  for (double e = -1; (e += 1 + std::floor(scale * std::log(rng.uniform()))) < proper;) {
    chosen_.push_back(int(e));
  }
  for (int loop = proper; loop < whole.m(); ++loop) chosen_.push_back(loop);

  std::vector<Edge> edges;
  edges.reserve(chosen_.size());
  for (const int e : chosen_) edges.push_back(whole.edges()[e]), is_chosen_[e] = true;
  return cheap_.emplace(whole.n(), std::move(edges));
}

// Every dear weight is at least least_dear_. So only edges at a vertex whose potential reaches half
// of that need a look.
bool CheapEdges::undercut(const double* potentials, uint64_t key) {
  weights_.clear(), limits_.clear();
  for (int u = 0; u < whole_->n(); ++u) {
    if (2 * potentials[u] < least_dear_) continue;
    for (const Arc arc : whole_->arcs(u)) {
      const double limit = potentials[u] + potentials[arc.head];
      if (limit < least_dear_ || is_chosen_[arc.edge()]) continue;
      weights_.push_back(dear_uniform(key, arc.edge())), limits_.push_back(limit);
    }
  }
  to_weights(law_, z_, 0, weights_);
  for (size_t i = 0; i < limits_.size(); ++i) {
    if (weights_[i] < limits_[i]) return true;
  }
  return false;
}

const double* CheapEdges::all_weights(const double* cheap_weights, uint64_t key) {
  weights_.resize(whole_->m());
  for (int e = 0; e < whole_->m(); ++e) weights_[e] = dear_uniform(key, e);
  to_weights(law_, z_, 0, weights_);
  for (size_t i = 0; i < chosen_.size(); ++i) weights_[chosen_[i]] = cheap_weights[i];
  return weights_.data();
}

}  // namespace rrg
