// Exact solves. A Solver keeps its work space between calls; use one per thread.
#pragma once

#include <string>

#include "matching/min_sum.hpp"
#include "matching/search.hpp"

namespace rrg {

// `automatic` runs the searches of search.hpp in doubles. If the certificate refuses the answer, it
// tries the repair of polish.hpp, then the searches in pairs of doubles, and last of all LEMON.
enum class Engine { automatic, lemon };

Engine parse_engine(const std::string& name);

class Solver {
 public:
  // A graph for ap must be bipartite, and one for fmp or ap has no self-loops. Those of lmp carry
  // the vertex weights. A graph for mp has none, or else ends with one for each vertex in turn,
  // whose weight is that vertex's penalty for staying unmatched.
  Solver(Problem problem, Engine engine) : problem_(problem), engine_(engine), search_(problem) {}

  // Returns the total cost, and leaves the optimum in cover(). Weights must be finite.
  double solve(const Graph& graph, const double* weights);

  // The same from a bare list of edges. For a dense graph, that saves building the Graph.
  double solve(EdgeList graph, const double* weights);

  // The same, starting from one lane of MinSum::potentials():
  // y_v = origin + unit * potentials[v].lane[lane].
  double solve(const Graph& graph, const double* weights, const std::vector<Row>& potentials,
               int lane, double unit = 1.0 / kUnit, double origin = 0);

  // Solves `count` <= kLanes draws of the weights, stored one after the other. Their starting
  // potentials come from sweeping them together, a draw in each lane.
  void solve_block(const Graph& graph, const double* weights, int count, double* totals);

  // For a graph that has only some of the edges of a larger one. Returns the total if the cover is
  // perfect and proved optimal. It is then optimal in the larger graph too, provided that each
  // further edge (u, v) weighs at least potentials()[u] + potentials()[v].
  std::optional<double> try_perfect(const Graph& graph, const double* weights,
                                    const std::vector<Row>& potentials, int lane, double unit);
  const Buffer<double>& potentials() const { return search_.dual().y; }

  // A matching's solve finds the fractional optimum first. After keep_relaxed(), relaxed_total()
  // is that optimum's total for the last instance. It is empty if the optimum was not proved, which
  // is always so with LEMON and on a dense graph.
  void keep_relaxed() { keeps_relaxed_ = true; }
  std::optional<double> relaxed_total() const { return relaxed_; }

  const Cover& cover() const { return cover_; }
  // How many solves the automatic engine has handed to LEMON.
  int64_t fallbacks() const { return fallbacks_; }

 private:
  bool needs_arcs(const EdgeList& graph, int dense_degree) const;
  double solve_without_arcs(const EdgeList& graph, const double* weights);
  double solve_from_guess(const Graph& graph, const double* weights);
  double finish(const EdgeList& graph, const double* weights, bool proved);

  Problem problem_;
  Engine engine_;
  int64_t fallbacks_ = 0;
  bool keeps_relaxed_ = false;
  std::optional<double> relaxed_;
  Buffer<double> guess_;
  Cover cover_;
  MinSum min_sum_;
  Search<double> search_;
};

// The least weight of an edge at v.
double cheapest_at(const Graph& graph, const double* weights, int v);

// The number of sweeps over a block for which sweeps and searches together take the least time.
int warm_start_depth(const Graph& graph);

}  // namespace rrg
