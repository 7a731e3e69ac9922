#include "sampling/cost.hpp"

#include <algorithm>
#include <stdexcept>

#include "sampling/cheap_edges.hpp"
#include "sampling/cost_kernel.hpp"
#include "sampling/cycle_excess.hpp"
#include "sampling/diagram.hpp"
#include "sampling/lane_draws.hpp"
#include "sampling/odd_cycles.hpp"

namespace rrg {
namespace {

// Above this degree, counting the triangle excess takes more time than its lower noise is worth.
constexpr int kMostCountedDegree = 10;

int graph_feature_count(const Ensemble& ensemble) {
  return ensemble.common_degree || ensemble.one_graph ? 0 : kGraphFeatures;
}

CellRing ring_of(const CostTask& task) {
  return CellRing(task.law, task.ensemble.z, task.cheap_share, task.loops(), task.lane_scale);
}

// One thread's work space.
class alignas(64) Sampler {
 public:
  Sampler(const CostTask& task, const CellRing& ring)
      : task_(task),
        ensemble_(task.ensemble),
        ring_(ring),
        solver_(task.problem, task.engine),
        fractional_(Problem::fmp, task.engine),
        draws_(ring),
        cheap_edges_(ring.law, ensemble_.z, task.cheap_share),
        degree_controls_(ensemble_.z) {
    // For the gap, take the fractional optimum from the matching's solve. Not if only the cheap
    // edges are solved: the dear ones are checked against the matching, not against that optimum.
    if (task.minus_fractional && !thinned()) solver_.keep_relaxed();
  }

  void plain(Rng& rng, Moments& moments) {
    if (!(ensemble_.one_graph && graph_)) graph_ = draw_graph(task_, rng);
    const Graph& graph = *graph_;
    const std::vector<double> weights = draw_weights(task_, graph, rng);
    double cheapest = 0;
    for (int v = 0; v < graph.n(); ++v) {
      if (graph.degree(v)) cheapest += cheapest_at(graph, weights.data(), v);
    }
    const auto solve = [&](Solver& solver) { return solver.solve(graph, weights.data()); };
    const double features[] = {cheapest / (0.5 * graph.n()), exact_cost(solve)};
    moments.add(features);
  }

  void level(const Level& level, Rng& rng, Moments& moments) {
    if (!(ensemble_.one_graph && (graph_ || list_))) new_graph(level, rng);
    const int used = std::min(level.draws, kLanes), n = ensemble_.n;
    totals_.assign(
        kControls + level.depths.size() + task_.diagram + level.odd_cycles * kCycleFeatures, {});
    costs_.assign(used, 0);
    for (int left = level.draws; left > 0; left -= kLanes) add_block(level, rng);

    const int pooled = level.per_lane ? 1 : used, blocks = level.draws / used;
    for (int first = 0; first < used; first += pooled) {
      const auto mean = [&](const auto& lanes) {
        double sum = 0;
        for (int lane = first; lane < first + pooled; ++lane) sum += lanes[lane];
        return sum / (double(pooled) * blocks);
      };
      features_.clear();
      for (const double total : graph_features_) features_.push_back(total * 2 / n);
      for (const LaneTotals& totals : totals_)
        features_.push_back(mean(totals) / task_.lane_scale * 2 / n);
      if (level.odd_cycles)
        features_.insert(features_.end(), {triangles_ * 2 / n, pentagons_ * 2 / n});
      if (level.exact) features_.push_back(mean(costs_));
      moments.add(features_.data());
    }
  }

 private:
  // Whether only the cheap edges are swept.
  bool thinned() const { return task_.cheap_share < 1; }
  const EdgeList& whole() const { return graph_ ? *graph_ : *list_; }

  // Draws a graph, measures it, and lays it out for the sweeps. Listing each vertex's arcs takes as
  // long as a few sweeps, so that is done only where they are needed.
  void new_graph(const Level& level, Rng& rng) {
    const bool measured = graph_feature_count(ensemble_) > 0;
    // The sweeps charge an unmatched vertex no more than a lane holds, which the count can correct.
    const bool counts_unmatched = measured && task_.problem != Problem::lmp &&
                                  !task_.minus_fractional &&
                                  task_.penalty * task_.lane_scale * kUnit > kLimit;
    list_ = draw_edges(task_, rng);
    if (ensemble_.common_degree || thinned() || level.exact || counts_unmatched ||
        task_.centres_pairs) {
      graph_.emplace(std::move(*list_));
    }
    if (measured) {
      const auto controls = task_.centres_pairs
                                ? degree_controls_.centred(*graph_, ensemble_.bipartite)
                                : degree_controls_.of(whole());
      graph_features_.assign(controls.begin(), controls.end());
      graph_features_.push_back(counts_unmatched ? unmatched_vertices(*graph_, solver_) : 0);
    }
    const bool wants_excess = level.odd_cycles && (level.per_lane || !level.exact);
    if (wants_excess && ensemble_.common_degree && ensemble_.z <= kMostCountedDegree &&
        !ensemble_.one_graph) {
      const int z = int(ensemble_.z);
      triangles_ = triangle_excess(*graph_, z);
      if (z == 3) pentagons_ = pentagon_excess(*graph_, rng);
    }
    if (thinned()) return;
    // Self-loops that all weigh as much as the ceiling change no feature, and would slow the
    // sweeps.
    const bool loops =
        level.exact || task_.problem == Problem::lmp || ring_.loop_weight[0] != ring_.ceiling;
    ensemble_.common_degree ? min_sum_.bind(*graph_) : min_sum_.bind_by_degree(whole(), loops);
    if (task_.diagram) {
      diagram_.build(min_sum_.view());
      const auto controls = diagram_.controls();
      graph_features_.assign(controls.begin(), controls.end());
    }
  }

  // Draws a new block of weights. Adds its features to totals_ and any exact costs to costs_.
  void add_block(const Level& level, Rng& rng) {
    const Graph* const cheap = thinned() ? &cheap_edges_.choose(*graph_, rng) : nullptr;
    if (cheap) min_sum_.bind(*cheap);
    draws_.renew(cheap ? *cheap : whole(), rng);
    draws_.load(min_sum_);
    RRG_DISPATCH(add_local_controls)(min_sum_.view(), int(kUnit / 2 * task_.lane_scale),
                                     totals_.data());
    int sweeps = 0, feature = kControls;
    for (const int depth : level.depths) {
      min_sum_.sweep(depth - sweeps), sweeps = depth;
      min_sum_.add_energy(totals_[feature++]);
    }
    if (task_.diagram) diagram_.add_optimum(min_sum_.view(), totals_[feature++]);
    if (level.odd_cycles) odd_cycles_.add_features(min_sum_.view(), &totals_[feature]);
    if (level.exact) solve_block(cheap ? *cheap : *graph_, rng);
  }

  void solve_block(const Graph& swept, Rng& rng) {
    const std::vector<Row>& potentials = min_sum_.potentials();
    const int n = ensemble_.n;
    const double unit = 1 / (kUnit * task_.lane_scale);
    const double extra_edges = graph_->m() - count_loops(*graph_) - 0.5 * ensemble_.z * n;
    for (int lane = 0; lane < int(costs_.size()); ++lane) {
      const double* weights = draws_.exact_weights(lane, rng);
      const uint64_t dear_key = rng();
      costs_[lane] += exact_cost([&](Solver& solver) {
        if (!thinned()) return solver.solve(swept, weights, potentials, lane, unit);
        if (task_.engine == Engine::automatic) {
          const std::optional<double> total =
              solver.try_perfect(swept, weights, potentials, lane, unit);
          if (total && !cheap_edges_.undercut(solver.potentials().data(), dear_key)) return *total;
        }
        return solver.solve(*graph_, cheap_edges_.all_weights(weights, dear_key));
      });
      // A lane holds 0 in place of a negative weight, so the sweeps cannot predict the sum of the
      // negative weights. Take that sum off the cost. Python adds back its mean for zN/2 edges, and
      // the mean for this graph's further edges is added here.
      if (!task_.law.table || task_.minus_fractional) continue;
      for (int e = 0; e < swept.m(); ++e) costs_[lane] -= std::min(weights[e], 0.0) * 2 / n;
      costs_[lane] += extra_edges * task_.edge_below_zero * 2 / n;
    }
  }

  // The cost of one instance, or its gap. solve(solver) must return the optimal total. A fractional
  // optimum covers every vertex, so its size is always N/2.
  template <class Solve>
  double exact_cost(Solve solve) {
    const double total = solve(solver_), cost = cost_of(task_, total, solver_.cover());
    if (!task_.minus_fractional) return cost;
    const std::optional<double> relaxed = solver_.relaxed_total();
    return cost - (relaxed ? *relaxed : solve(fractional_)) / (0.5 * ensemble_.n);
  }

  const CostTask& task_;
  const Ensemble& ensemble_;
  const CellRing& ring_;
  Solver solver_, fractional_;
  std::optional<EdgeList> list_;  // the present graph, unless it has been moved into graph_
  std::optional<Graph> graph_;
  MinSum min_sum_;
  LaneDraws draws_;
  CheapEdges cheap_edges_;
  OddCycles odd_cycles_;
  Diagram diagram_;
  DegreeControls degree_controls_;
  double triangles_ = 0, pentagons_ = 0;
  std::vector<LaneTotals> totals_;
  std::vector<double> graph_features_, costs_, features_;
};

}  // namespace

Moments sample_plain(const CostTask& task, int64_t samples, uint64_t key, int threads) {
  const CellRing ring(task.law, task.ensemble.z);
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
  const CellRing ring = ring_of(task);
  std::vector<Sampler> samplers(threads, Sampler(task, ring));
  const int features = graph_feature_count(task.ensemble) + kControls + int(level.depths.size()) +
                       task.diagram * (kDiagramControls + 1) +
                       level.odd_cycles * (kCycleFeatures + 2) + level.exact;
  return gather_moments(features, level.graphs, threads,
                        [&](int64_t graph, int worker, Moments& moments) {
                          Rng rng(key, graph);
                          samplers[worker].level(level, rng, moments);
                        });
}

LaneWeights lane_weights(const CostTask& task) {
  const CellRing ring = ring_of(task);
  const auto once = [&](const std::vector<int16_t>& table) {
    return std::vector<int16_t>(table.begin(), table.begin() + ring.size);
  };
  return {once(ring.weight), once(ring.loop_weight), ring.ceiling};
}

}  // namespace rrg
