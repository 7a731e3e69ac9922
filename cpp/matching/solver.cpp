#include "matching/solver.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "matching/double_double.hpp"
#include "matching/lemon.hpp"
#include "matching/polish.hpp"
#include "matching/single_sweeps.hpp"

namespace rrg {
namespace {

// Sweeping a block takes as long for one draw as for kLanes. So with fewer draws than this,
// it is faster to sweep each by itself.
constexpr int kLeastBlock = 6;

// Above these mean degrees a graph counts as dense: a Shortlist is then faster than sweeping all
// the edges. The first is for a single draw, and the second for a draw in a block.
constexpr int kDense = 40, kDenseInBlock = 128;

// A weight w enters its lane as the integer q with w = 2 origin + unit q. fit_scale() looks at the
// first vertices, and chooses the two numbers so that a vertex's cheapest edge has q near kUnit/2.
// That is its size under the exponential law, for which the lanes' range was chosen.
struct Scale {
  double origin, unit;
};

Scale fit_scale(const Graph& graph, const double* weights) {
  const int sample = std::min({graph.n(), 16 + graph.n() / 16, 64});
  double least = kInfinity, sum = 0;
  for (int v = 0; v < sample; ++v) {
    const double cheapest = cheapest_at(graph, weights, v);
    least = std::min(least, cheapest), sum += cheapest;
  }
  const double spread = sum / sample - least;
  if (!(spread > 1e-280 && spread < 1e280)) return {0, 1.0 / kUnit};
  return {least >= 0 && least < spread ? 0 : (least - spread / 4) / 2, 2 * spread / kUnit};
}

}  // namespace

Engine parse_engine(const std::string& name) {
  if (name == "auto") return Engine::automatic;
  if (name == "lemon") return Engine::lemon;
  throw std::invalid_argument("unknown engine: " + name);
}

double cheapest_at(const Graph& graph, const double* weights, int v) {
  double cheapest = kInfinity;
  for (const Arc arc : graph.arcs(v)) cheapest = std::min(cheapest, weights[arc.edge()]);
  return cheapest;
}

int warm_start_depth(const Graph& graph) {
  if (graph.m() > 0 && graph.is_loop(graph.m() - 1)) return 4;  // self-loops speed convergence
  int depth = 6;
  while (depth < 48 && depth * depth * depth < 12 * int64_t(graph.n())) depth += 2;
  return depth;
}

double Solver::solve(const Graph& graph, const double* weights) {
  if (!needs_arcs(graph, kDense)) return solve_without_arcs(graph, weights);
  guess_.assign(graph.n(), 0);
  improve_guess(graph, weights, guess_);
  return solve_from_guess(graph, weights);
}

double Solver::solve(EdgeList graph, const double* weights) {
  if (!needs_arcs(graph, kDense)) return solve_without_arcs(graph, weights);
  return solve(Graph(std::move(graph)), weights);
}

double Solver::solve(const Graph& graph, const double* weights, const std::vector<Row>& potentials,
                     int lane, double unit, double origin) {
  if (!needs_arcs(graph, kDenseInBlock)) return solve_without_arcs(graph, weights);
  guess_.resize(graph.n());
  for (int v = 0; v < graph.n(); ++v) guess_[v] = origin + unit * potentials[v].lane[lane];
  return solve_from_guess(graph, weights);
}

void Solver::solve_block(const Graph& graph, const double* weights, int count, double* totals) {
  const size_t m = graph.m();
  if (count < kLeastBlock || !needs_arcs(graph, kDenseInBlock)) {
    for (int lane = 0; lane < count; ++lane) totals[lane] = solve(graph, weights + lane * m);
    return;
  }
  min_sum_.bind(graph);
  Scale scale[kLanes];
  for (int lane = 0; lane < count; ++lane) scale[lane] = fit_scale(graph, weights + lane * m);
  constexpr size_t kAtOnce = 256;  // edges whose rows stay in the cache while all lanes are filled
  for (size_t first = 0; first < m; first += kAtOnce) {
    const size_t size = std::min(kAtOnce, m - first);
    for (int lane = 0; lane < count; ++lane) {
      const double* w = weights + lane * m + first;
      const double shift = 2 * scale[lane].origin, factor = 1 / scale[lane].unit;
      for (size_t e = 0; e < size; ++e) {
        const double q = (w[e] - shift) * factor;
        min_sum_.weight(int(first + e)).lane[lane] =
            int16_t(std::max(0.0, std::min(double(kLimit), q)));
      }
    }
  }
  min_sum_.reset_fields();
  min_sum_.sweep(warm_start_depth(graph));
  const std::vector<Row>& potentials = min_sum_.potentials();
  for (int lane = 0; lane < count; ++lane) {
    const auto [origin, unit] = scale[lane];
    totals[lane] = solve(graph, weights + lane * m, potentials, lane, unit, origin);
  }
}

std::optional<double> Solver::try_perfect(const Graph& graph, const double* weights,
                                          const std::vector<Row>& potentials, int lane,
                                          double unit) {
  guess_.resize(graph.n()), relaxed_.reset();
  for (int v = 0; v < graph.n(); ++v) guess_[v] = unit * potentials[v].lane[lane];
  try {
    if (!search_.solve(graph, weights, guess_, cover_, keeps_relaxed_ ? &relaxed_ : nullptr)) {
      return {};
    }
  } catch (const Infeasible&) {
    return {};
  }
  if (std::count(cover_.begin(), cover_.end(), kNone)) return {};
  return total_cost(graph, weights, cover_);
}

bool Solver::needs_arcs(const EdgeList& graph, int dense_degree) const {
  return engine_ == Engine::automatic &&
         2 * int64_t(graph.m()) <= int64_t(dense_degree) * graph.n();
}

double Solver::solve_without_arcs(const EdgeList& graph, const double* weights) {
  relaxed_.reset();
  const bool proved = engine_ == Engine::automatic &&
                      (search_.solve_dense(graph, weights, cover_) ||
                       (!is_beyond_pairs(weights, cover_, search_.dual()) &&
                        Search<DoubleDouble>(problem_).solve_dense(graph, weights, cover_)));
  return finish(graph, weights, proved);
}

double Solver::solve_from_guess(const Graph& graph, const double* weights) {
  relaxed_.reset();
  std::optional<double>* const relaxed = keeps_relaxed_ ? &relaxed_ : nullptr;
  const bool proved =
      search_.solve(graph, weights, guess_, cover_, relaxed) ||
      (!is_beyond_pairs(weights, cover_, search_.dual()) &&
       (holds_after_polishing(graph, weights, is_fractional(problem_), cover_, search_.dual()) ||
        Search<DoubleDouble>(problem_).solve(graph, weights, guess_, cover_, relaxed)));
  return finish(graph, weights, proved);
}

double Solver::finish(const EdgeList& graph, const double* weights, bool proved) {
  if (graph.m() > 1000) checkpoint();
  if (!proved) {
    fallbacks_ += engine_ == Engine::automatic;
    solve_with_lemon(graph, weights, problem_, cover_);
  }
  return total_cost(graph, weights, cover_);
}

}  // namespace rrg
