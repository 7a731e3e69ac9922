// What a sampler of optimal costs draws and solves. One instance takes these calls:
//
//     const Graph graph = draw_graph(task, rng);
//     const double total = solver.solve(graph, draw_weights(task, graph, rng).data());
//     const double cost = cost_of(task, total, solver.cover());
//
// A penalty is a self-loop of that weight at each vertex, so a vertex that pays it is one whose
// entry in the cover is its self-loop.
#pragma once

#include <vector>

#include "graphs/ensemble.hpp"
#include "matching/solver.hpp"
#include "model/law.hpp"

namespace rrg {

struct CostTask {
  Problem problem;
  bool minus_fractional;  // measure the cost less the fractional cost of the same instance
  Ensemble ensemble;
  Law law;
  Engine engine;
  double penalty = kInfinity;
  double empty_cost = 0;       // of a matching with no pair: what Python turns into a cost of 0
  double edge_below_zero = 0;  // the mean of min(w, 0) on an edge
  double cheap_share = 1;      // if below 1, only this share of the edges is swept: cheap_edges.hpp
  double lane_scale =
      1;  // the sweeps see the weights times this, and so hold higher ones if it is low
  bool centres_pairs = false;  // use DegreeControls::centred() of graph_features.hpp
  bool diagram = false;        // measure the optimum and the controls of diagram.hpp

  Loops loops() const { return {problem == Problem::lmp, penalty}; }
};

// A new graph, which ends with a self-loop at each vertex if the task has them.
EdgeList draw_edges(const CostTask& task, Rng& rng);
inline Graph draw_graph(const CostTask& task, Rng& rng) { return Graph(draw_edges(task, rng)); }
std::vector<double> draw_weights(const CostTask& task, const Graph& graph, Rng& rng);

// The total over half the number of covered vertices. That is N/2 unless a matching with no penalty
// must leave some out.
double cost_of(const CostTask& task, double total, const Cover& cover);

}  // namespace rrg
