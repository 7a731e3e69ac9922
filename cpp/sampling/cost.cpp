#include "sampling/cost.hpp"

#include <algorithm>
#include <stdexcept>

#include "sampling/cheap_edges.hpp"
#include "sampling/cost_kernel.hpp"
#include "sampling/lane_draws.hpp"
#include "sampling/odd_cycles.hpp"
#include "sampling/triangle_excess.hpp"

namespace rrg {
namespace {

// Above this degree, counting the triangle excess takes more time than its lower noise is worth.
constexpr int kMostCountedDegree = 10;

Regular ensemble_of(const CostTask& task) { return {task.z, task.n, task.problem == Problem::ap}; }

// One thread's work space.
class alignas(64) Sampler {
 public:
  Sampler(const CostTask& task, const CellRing& ring)
      : task_(task),
        solver_(task.problem, task.engine),
        fractional_(Problem::fmp, task.engine),
        draws_(ring),
        cheap_edges_(ring.law, task.z, task.cheap_share) {
    // For the gap, take the fractional optimum from the matching's solve. Not if only the cheap
    // edges are solved: the dear ones are checked against the matching, not against that optimum.
    if (task.minus_fractional && !thinned()) solver_.keep_relaxed();
  }

  void plain(Rng& rng, Moments& moments) {
    const Graph graph = draw_graph(task_, rng);
    const std::vector<double> weights = draw_weights(task_, graph, rng);
    double cheapest = 0;
    for (int v = 0; v < graph.n(); ++v) cheapest += cheapest_at(graph, weights.data(), v);
    const auto solve = [&](Solver& solver) { return solver.solve(graph, weights.data()); };
    const double features[] = {cheapest / (0.5 * task_.n), exact_cost(solve)};
    moments.add(features);
  }

  void level(const Level& level, Rng& rng, Moments& moments) {
    // There is only one complete graph, so build it once: that takes longer than a whole sample.
    const bool complete = task_.z == ensemble_of(task_).full_degree();
    if (!(complete && graph_)) {
      Rng unused(0, 0);
      graph_ = draw_graph(task_, complete ? unused : rng);
      if (!thinned()) bind(*graph_, level);
    }
    const int used = std::min(level.draws, kLanes);
    totals_.assign(kControls + level.depths.size() + (level.longest > 0), {});
    costs_.assign(used, 0);
    for (int left = level.draws; left > 0; left -= kLanes) add_block(level, rng);

    const bool counted = level.longest && !complete && task_.z <= kMostCountedDegree;
    const double triangles = counted ? triangle_excess(*graph_) : 0;
    const int pooled = level.per_lane ? 1 : used, blocks = level.draws / used;
    for (int first = 0; first < used; first += pooled) {
      const auto mean = [&](const auto& lanes) {
        double sum = 0;
        for (int lane = first; lane < first + pooled; ++lane) sum += lanes[lane];
        return sum / (double(pooled) * blocks);
      };
      features_.clear();
      for (const LaneTotals& totals : totals_) features_.push_back(mean(totals) * 2 / task_.n);
      if (level.longest) features_.push_back(triangles * 2 / task_.n);
      if (level.exact) features_.push_back(mean(costs_));
      moments.add(features_.data());
    }
  }

 private:
  // Whether only the cheap edges are swept.
  bool thinned() const { return task_.cheap_share < 1; }

  void bind(const Graph& graph, const Level& level) {
    min_sum_.bind(graph);
    if (level.longest) odd_cycles_.find(min_sum_.view(), level.longest);
  }

  // Draws a new block of weights. Adds its features to totals_ and any exact costs to costs_.
  void add_block(const Level& level, Rng& rng) {
    const Graph& swept = thinned() ? cheap_edges_.choose(*graph_, rng) : *graph_;
    if (thinned()) bind(swept, level);
    draws_.renew(swept, rng);
    draws_.load(min_sum_);
    RRG_DISPATCH(add_local_controls)(min_sum_.view(), totals_.data());
    int sweeps = 0, feature = kControls;
    for (const int depth : level.depths) {
      min_sum_.sweep(depth - sweeps), sweeps = depth;
      min_sum_.add_energy(totals_[feature++]);
    }
    if (level.longest) odd_cycles_.add_prediction(min_sum_.view(), totals_[feature]);
    if (!level.exact) return;

    const std::vector<Row>& potentials = min_sum_.potentials();
    for (int lane = 0; lane < int(costs_.size()); ++lane) {
      const double* weights = draws_.exact_weights(lane, rng);
      const uint64_t dear_key = rng();
      costs_[lane] += exact_cost([&](Solver& solver) {
        if (!thinned()) return solver.solve(swept, weights, potentials, lane);
        if (task_.engine == Engine::automatic) {
          const std::optional<double> total = solver.try_perfect(swept, weights, potentials, lane);
          if (total && !cheap_edges_.undercut(solver.potentials().data(), dear_key)) return *total;
        }
        return solver.solve(*graph_, cheap_edges_.all_weights(weights, dear_key));
      });
      // A lane holds 0 in place of a negative weight, so the sweeps cannot predict the sum of the
      // negative weights. Take that sum off the cost; Python adds back its known mean.
      if (!task_.law.table || task_.minus_fractional) continue;
      for (int e = 0; e < swept.m(); ++e) costs_[lane] -= std::min(weights[e], 0.0) * 2 / task_.n;
    }
  }

  // The cost of one instance, or its gap. solve(solver) must return the optimal total. The
  // fractional optimum of a regular graph covers every vertex, so its size is always N/2.
  template <class Solve>
  double exact_cost(Solve solve) {
    const double total = solve(solver_), cost = total / matching_size(solver_.cover());
    if (!task_.minus_fractional) return cost;
    const std::optional<double> relaxed = solver_.relaxed_total();
    return cost - (relaxed ? *relaxed : solve(fractional_)) / (0.5 * task_.n);
  }

  CostTask task_;
  Solver solver_, fractional_;
  std::optional<Graph> graph_;
  MinSum min_sum_;
  LaneDraws draws_;
  CheapEdges cheap_edges_;
  OddCycles odd_cycles_;
  std::vector<LaneTotals> totals_;
  std::vector<double> costs_, features_;
};

}  // namespace

Graph draw_graph(const CostTask& task, Rng& rng) {
  std::vector<Edge> edges = random_regular_graph(ensemble_of(task), rng);
  if (task.problem == Problem::lmp) edges = with_loops(task.n, std::move(edges));
  return Graph(task.n, std::move(edges));
}

std::vector<double> draw_weights(const CostTask& task, const Graph& graph, Rng& rng) {
  std::vector<double> weights(graph.m());
  for (double& weight : weights) weight = rng.uniform();
  to_weights(task.law, task.z, count_loops(graph), weights);
  return weights;
}

double matching_size(const Cover& cover) {
  return 0.5 * double(cover.size() - std::count(cover.begin(), cover.end(), kNone));
}

Moments sample_plain(const CostTask& task, int64_t samples, uint64_t key, int threads) {
  const CellRing ring(task.law, task.z);
  std::vector<Sampler> samplers(threads, Sampler(task, ring));
  return gather_moments(2, samples, threads, [&](int64_t sample, int worker, Moments& moments) {
    Rng rng(key, sample);
    samplers[worker].plain(rng, moments);
  });
}

Moments sample_level(const CostTask& task, const Level& level, uint64_t key, int threads) {
  if (level.draws < 1 || (level.draws > kLanes && level.draws % kLanes)) {
    throw std::invalid_argument("the draws on a graph must be part of one block, or whole blocks");
  }
  if (level.longest > kLongestOddCycle) throw std::invalid_argument("the odd cycles are too long");
  const CellRing ring(task.law, task.z, task.cheap_share);
  std::vector<Sampler> samplers(threads, Sampler(task, ring));
  const int features = kControls + int(level.depths.size()) + 2 * (level.longest > 0) + level.exact;
  return gather_moments(features, level.graphs, threads,
                        [&](int64_t graph, int worker, Moments& moments) {
                          Rng rng(key, graph);
                          samplers[worker].level(level, rng, moments);
                        });
}

std::vector<int16_t> lane_weights(const Law& law, int z, bool loops, double cheap_share) {
  const CellRing ring(law, z, cheap_share);
  const std::vector<int16_t>& table = loops ? ring.loop_weight : ring.weight;
  return {table.begin(), table.begin() + ring.size};
}

}  // namespace rrg
