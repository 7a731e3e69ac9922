// Uniformly random simple graphs in which each vertex has a given degree.
//
// Here `degrees` has one entry for each vertex, and on each side they are in decreasing order.
// Their sum is even, and the two sides of a bipartite graph have equal sums.
#pragma once

#include <vector>

#include "graphs/vertices.hpp"

namespace rrg {

// Whether some simple graph has these degrees.
bool is_graphical(Vertices vertices, const std::vector<int>& degrees);

// Returns the edges of such a graph. The draw is exactly uniform if, in the graph or its
// complement, the mean degree at the end of a random edge is at most kMaxExactDegree (pairing.hpp).
// Otherwise it is swapped_graph().
std::vector<Edge> random_graph(Vertices vertices, std::vector<int> degrees, Rng& rng);

// The end of a long Markov chain of edge swaps, whose stationary law is uniform. To measure how it
// mixes, it can be stopped after a share of its steps.
std::vector<Edge> swapped_graph(Vertices vertices, std::vector<int> degrees, Rng& rng,
                                double share = 1);

}  // namespace rrg
