// Laws of random graphs on n labelled vertices. A new one is one more function that returns an
// Ensemble: code outside this folder reads its traits, and never asks which kind it has.
#pragma once

#include <functional>
#include <vector>

#include "graphs/graph.hpp"
#include "runtime/random.hpp"

namespace rrg {

// Cheap to copy, and threads may share one.
struct Ensemble {
  int n;
  double z;           // the mean degree that sets the scale of the weights
  bool bipartite;     // no graph has an odd cycle. The sides of a random one part at n/2
  int common_degree;  // the degree of every vertex of every graph, or 0 if there is none
  bool one_graph;     // every draw gives the same graph, so it can be built once

  // Returns the edges of a new graph. A random graph is simple, and has u < v in each edge. It may
  // have vertices of degree 0, or no edge at all.
  std::function<std::vector<Edge>(Rng&)> draw;
};

// Each of these throws std::invalid_argument if there is no such graph.

// Uniform among the graphs in which every vertex has degree z.
Ensemble regular_ensemble(int z, int n, bool bipartite);

// Each edge is present with probability z/(n − 1), or z/(n/2) if bipartite.
Ensemble gnp_ensemble(double z, int n, bool bipartite);

// Uniform among the graphs with m edges.
Ensemble gnm_ensemble(int m, int n, bool bipartite);

// Each vertex has degree d with probability chances[d], independently but for the condition that
// some simple graph has all these degrees. The graph is then uniform among those that do.
Ensemble degrees_ensemble(const std::vector<double>& chances, int n, bool bipartite);

// Always this graph, with its edges in this order.
Ensemble given_ensemble(EdgeList graph);

}  // namespace rrg
