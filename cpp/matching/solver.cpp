#include "matching/solver.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "matching/lemon.hpp"

namespace rrg {
namespace {

// Sweeps cost the same for one draw as for kLanes, while a search without them grows faster than
// the graph. So the larger the graph, the fewer draws repay them.
bool sweeps_pay(const Graph& graph, int draws) {
  return draws >= 6 || int64_t(draws) * graph.n() >= 100'000;
}

// The map w = 2 origin + unit q onto the fixed-point weights q. Judged on the first vertices, it
// brings a vertex's cheapest edge to about 1/2, as in the ensembles.
struct Scale {
  double origin, unit;
  bool free;  // every sampled vertex has an edge of weight 0, and none cheaper
};

Scale fit_scale(const Graph& graph, const double* weights) {
  const int sample = std::min(graph.n(), 64);
  double least = std::numeric_limits<double>::infinity(), sum = 0;
  for (int v = 0; v < sample; ++v) {
    const double cheapest = cheapest_at(graph, weights, v);
    least = std::min(least, cheapest), sum += cheapest;
  }
  const double spread = sum / sample - least;
  if (!(spread > 1e-280 && spread < 1e280)) return {0, 1.0 / kUnit, least == 0 && sum == 0};
  return {least >= 0 && least < spread ? 0 : (least - spread / 4) / 2, 2 * spread / kUnit, false};
}

}  // namespace

Engine parse_engine(const std::string& name) {
  if (name == "auto") return Engine::automatic;
  if (name == "lemon") return Engine::lemon;
  throw std::invalid_argument("unknown engine: " + name);
}

double cheapest_at(const Graph& graph, const double* weights, int v) {
  double cheapest = std::numeric_limits<double>::infinity();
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
  double total;
  solve_block(graph, weights, 1, &total);
  return total;
}

double Solver::solve_cold(const Graph& graph, const double* weights) {
  y_.resize(graph.n());
  for (int v = 0; engine_ == Engine::automatic && v < graph.n(); ++v) {
    y_[v] = cheapest_at(graph, weights, v) / 2;
  }
  return finish(graph, weights);
}

double Solver::solve(const Graph& graph, const double* weights, const std::vector<Row>& potentials,
                     int lane, double unit, double origin) {
  y_.resize(graph.n());
  for (int v = 0; v < graph.n(); ++v) y_[v] = origin + unit * potentials[v].lane[lane];
  return finish(graph, weights);
}

void Solver::solve_block(const Graph& graph, const double* weights, int count, double* totals) {
  const size_t m = graph.m();
  if (engine_ == Engine::lemon || !sweeps_pay(graph, count)) {
    for (int lane = 0; lane < count; ++lane) totals[lane] = solve_cold(graph, weights + lane * m);
    return;
  }
  min_sum_.bind(graph);
  Scale scale[kLanes];
  for (int lane = 0; lane < count; ++lane) scale[lane] = fit_scale(graph, weights + lane * m);
  constexpr size_t kTile = 256;  // rows that stay in the first-level cache while lanes are filled
  for (size_t first = 0; first < m; first += kTile) {
    const size_t size = std::min(kTile, m - first);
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
    // A total of 0 is certified only by potentials of 0, and the sweeps may leave them at ±c.
    const double* w = weights + lane * m;
    const auto [origin, unit, free] = scale[lane];
    totals[lane] = free ? solve_cold(graph, w) : solve(graph, w, potentials, lane, unit, origin);
  }
}

double Solver::finish(const Graph& graph, const double* weights) {
  if (graph.m() > 1000) checkpoint();
  if (engine_ == Engine::lemon || !search(graph, weights)) {
    fallbacks_ += engine_ == Engine::automatic;
    solve_with_lemon(graph, weights, problem_, cover_);
  }
  return total_cost(graph, weights, cover_);
}

bool Solver::search(const Graph& graph, const double* weights) {
  if (!is_fractional(problem_) && graph.n() % 2) return false;
  if (!fractional_search_.solve(graph, weights, y_, cover_)) return false;
  bool integral = true;
  for (int v = 0; problem_ == Problem::mp && v < graph.n(); ++v) {
    integral &= cover_[graph.other(cover_[v], v)] == cover_[v];
  }
  if (integral) return certificate_.holds_for_fractional(graph, weights, cover_, y_);
  return blossom_search_.solve(graph, weights, y_, cover_) &&
         certificate_.holds_for_matching(graph, weights, cover_, y_, blossom_search_.odd_sets());
}

}  // namespace rrg
