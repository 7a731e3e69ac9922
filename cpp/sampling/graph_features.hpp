// Numbers that follow how one graph's cost, averaged over its weights, differs from another's.
// Where the degrees are random, they cause most of that difference.
#pragma once

#include <array>
#include <vector>

#include "graphs/graph.hpp"

namespace rrg {

// The degree controls are built from powers t^d of the degree d, with t = z/(z + c) for each of
// these c. python/rrgmatch/sampling/controls.py finds their means.
constexpr std::array<double, 4> kDegreeScales{2, 5, 0.5, 15};
constexpr int kPairedScales = 2;
constexpr int kDegreeControls = 1 + kDegreeScales.size() + kPairedScales;

class DegreeControls {
 public:
  explicit DegreeControls(double z);

  // Returns Σ_vertices d, then Σ_vertices t^d for each scale, and then Σ_edges t^(d + d′) for the
  // first kPairedScales, with d and d′ the degrees of an edge's ends. Self-loops do not count.
  std::array<double, kDegreeControls> of(const EdgeList& graph);

 private:
  using Powers = std::array<double, kDegreeScales.size()>;
  Powers bases_;
  std::vector<Powers> powers_;  // by degree, up to the largest met so far
  std::vector<int> degree_;
};

// Nearly the number of vertices that a largest matching leaves out, by the rule of Karp and Sipser:
// match a vertex of degree 1 to its neighbour, remove both, and repeat. This counts the vertices
// that lose all their edges. What is left of a random graph has a nearly perfect matching.
int stranded_vertices(const Graph& graph);

}  // namespace rrg
