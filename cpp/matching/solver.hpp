// Exact solves. A Solver keeps its work space between calls; use one per thread.
#pragma once

#include <string>

#include "matching/blossom.hpp"
#include "matching/fractional.hpp"
#include "matching/min_sum.hpp"
#include "model/problem.hpp"

namespace rrg {

// `automatic` tries the fast searches, and calls LEMON unless their certificate holds.
enum class Engine { automatic, lemon };

Engine parse_engine(const std::string& name);

class Solver {
 public:
  // Graphs must suit the problem: bipartite for ap, and self-loops, which stand for the vertex
  // weights, only for lmp.
  Solver(Problem problem, Engine engine) : problem_(problem), engine_(engine) {}

  // Returns the total cost, and leaves the optimum in cover(). Weights must be finite.
  double solve(const Graph& graph, const double* weights);

  // The same, starting from y_v = origin + unit * potentials[v].lane[lane].
  double solve(const Graph& graph, const double* weights, const std::vector<Row>& potentials,
               int lane, double unit = 1.0 / kUnit, double origin = 0);

  // Solves `count` <= kLanes draws, stored one after the other, sweeping them together first.
  void solve_block(const Graph& graph, const double* weights, int count, double* totals);

  const Cover& cover() const { return cover_; }
  // How many solves the automatic engine has handed to LEMON.
  int64_t fallbacks() const { return fallbacks_; }

 private:
  double solve_cold(const Graph& graph, const double* weights);
  double finish(const Graph& graph, const double* weights);
  bool search(const Graph& graph, const double* weights);

  Problem problem_;
  Engine engine_;
  int64_t fallbacks_ = 0;
  std::vector<double> y_;
  Cover cover_;
  MinSum min_sum_;
  FractionalSearch fractional_search_;
  BlossomSearch blossom_search_;
  Certificate certificate_;
};

// The least weight of an edge at v.
double cheapest_at(const Graph& graph, const double* weights, int v);

// The number of sweeps that makes sweeps and searches cheapest together.
int warm_start_depth(const Graph& graph);

}  // namespace rrg
