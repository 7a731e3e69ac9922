#include "sampling/cost.hpp"

#include <algorithm>
#include <numeric>

#include "sampling/cost_kernel.hpp"

namespace rrg {
namespace {

Graph draw_graph(const CostTask& task, Rng& rng) {
  std::vector<Edge> edges =
      random_regular_graph({task.z, task.n, task.problem == Problem::ap}, rng);
  if (task.problem == Problem::lmp) edges = with_loops(task.n, std::move(edges));
  return Graph(task.n, std::move(edges));
}

// One thread's work space.
class alignas(64) Sampler {
 public:
  explicit Sampler(const CostTask& task)
      : task_(task), solver_(task.problem, task.engine), fractional_(Problem::fmp, task.engine) {}

  void plain(Rng& rng, Moments& moments) {
    const Graph graph = draw_graph(task_, rng);
    draw_weights(graph, [&](int) { return rng.uniform(); });
    double cheapest = 0;
    for (int v = 0; v < graph.n(); ++v) cheapest += cheapest_at(graph, weights_.data(), v);
    const double features[] = {cheapest / (0.5 * task_.n), exact_cost(graph)};
    moments.add(features);
  }

  void level(const Level& level, Rng& rng, Moments& moments) {
    const Graph graph = draw_graph(task_, rng);
    min_sum_.bind(graph);
    WideRng wide(rng);
    const size_t count = moments.mean.size();
    lanes_.resize(count * kLanes);
    features_.assign(count, 0);
    for (int left = level.draws; left > 0; left -= kLanes) {
      const int used = std::min(left, kLanes);
      run_block(graph, level, used, wide, rng);
      if (level.per_draw) {
        for (int lane = 0; lane < used; ++lane) {
          for (size_t i = 0; i < count; ++i) features_[i] = lanes_[i * kLanes + lane] * unit();
          moments.add(features_.data());
        }
      } else {
        for (size_t i = 0; i < count; ++i) {
          features_[i] += std::accumulate(&lanes_[i * kLanes], &lanes_[i * kLanes] + used, 0.0);
        }
      }
    }
    if (level.per_draw) return;
    for (double& feature : features_) feature *= unit() / level.draws;
    moments.add(features_.data());
  }

 private:
  double unit() const { return 2.0 / task_.n; }

  // Fills lanes_ with a row of totals per feature.
  void run_block(const Graph& graph, const Level& level, int used, WideRng& wide, Rng& rng) {
    if (level.exact) cells_.resize(graph.m());
    Row* cells = level.exact ? cells_.data() : min_sum_.weights();
    RRG_DISPATCH(draw_cells)(wide, graph.m(), cells);
    RRG_DISPATCH(weights_of_cells)(task_.law, 0.5f * task_.z, graph.m(), cells, min_sum_.weights());
    RRG_DISPATCH(local_controls)(min_sum_.view(), lanes_.data());
    double* row = lanes_.data() + kControls * kLanes;
    int swept = 0;
    for (const int depth : level.depths) {
      min_sum_.sweep(depth - swept), swept = depth;
      min_sum_.energy(row), row += kLanes;
    }
    if (!level.exact) return;

    const std::vector<Row>& potentials = min_sum_.potentials();
    for (int lane = 0; lane < used; ++lane) {
      draw_weights(graph, [&](int e) {
        return (uint16_t(cells[e].lane[lane]) + rng.uniform()) * (1.0 / kCells);
      });
      row[lane] = exact_cost(graph, potentials, lane) / unit();
    }
  }

  template <class Uniform>
  void draw_weights(const Graph& graph, Uniform uniform) {
    const int m = graph.m();
    weights_.resize((m + 7) / 8 * 8);
    for (int e = 0; e < m; ++e) weights_[e] = uniform(e);
    std::fill(weights_.begin() + m, weights_.end(), 0.5);
    RRG_DISPATCH(weights_of_uniforms)(task_.law, 0.5 * task_.z, weights_.size(), weights_.data());
  }

  // Total over |M|, which is less than N/2 on a graph with no perfect matching.
  template <class... Start>
  double exact_cost(const Graph& graph, const Start&... start) {
    const auto cost = [&](Solver& solver) {
      const double total = solver.solve(graph, weights_.data(), start...);
      const Cover& cover = solver.cover();
      return total / (0.5 * double(graph.n() - std::count(cover.begin(), cover.end(), kNone)));
    };
    return cost(solver_) - (task_.minus_fractional ? cost(fractional_) : 0);
  }

  CostTask task_;
  Solver solver_, fractional_;
  MinSum min_sum_;
  std::vector<Row> cells_;
  std::vector<double> weights_, lanes_, features_;
};

}  // namespace

Moments sample_plain(const CostTask& task, int64_t samples, uint64_t key, int threads) {
  std::vector<Sampler> samplers(threads, Sampler(task));
  return gather_moments(2, samples, threads, [&](int64_t sample, int worker, Moments& moments) {
    Rng rng(key, sample);
    samplers[worker].plain(rng, moments);
  });
}

Moments sample_level(const CostTask& task, const Level& level, uint64_t key, int threads) {
  std::vector<Sampler> samplers(threads, Sampler(task));
  const int features = kControls + int(level.depths.size()) + level.exact;
  return gather_moments(features, level.graphs, threads,
                        [&](int64_t graph, int worker, Moments& moments) {
                          Rng rng(key, graph);
                          samplers[worker].level(level, rng, moments);
                        });
}

std::vector<int16_t> lane_weights(Law law, int z) {
  std::vector<Row> rows(kCells / kLanes);
  for (int c = 0; c < kCells; ++c) rows[c / kLanes].lane[c % kLanes] = int16_t(c);
  RRG_DISPATCH(weights_of_cells)(law, 0.5f * z, int(rows.size()), rows.data(), rows.data());
  std::vector<int16_t> weights(kCells);
  for (int c = 0; c < kCells; ++c) weights[c] = rows[c / kLanes].lane[c % kLanes];
  return weights;
}

}  // namespace rrg
