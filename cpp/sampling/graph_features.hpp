// Numbers that follow how one graph's cost, averaged over its weights, differs from another's.
// Where the degrees are random, they cause most of that difference.
#pragma once

#include <array>
#include <vector>

#include "graphs/graph.hpp"
#include "matching/solver.hpp"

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

  // The same, with each sum over edges replaced by a number that follows it at fixed degrees, and
  // whose mean is exactly 0 if all simple graphs with those degrees are equally likely. This serves
  // where the sum's own mean is not known. The sides of a bipartite graph must part at n/2.
  std::array<double, kDegreeControls> centred(const Graph& graph, bool bipartite);

 private:
  double change_by_swaps(const Graph& graph, bool bipartite, int scale);

  using Powers = std::array<double, kDegreeScales.size()>;
  double z_;
  Powers bases_;
  std::vector<Powers> powers_;                     // by degree, up to the largest met so far
  std::vector<int> degree_, triangles_, next_to_;  // triangles_: those that each edge lies on
  std::vector<double> around_;
};

// The fewest vertices that a solution of the solver's problem can leave without a partner.
int unmatched_vertices(const Graph& graph, Solver& solver);

}  // namespace rrg
