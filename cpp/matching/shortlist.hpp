// A shortlist: the few edges of a dense graph that its optimum is likely to use. The search runs on
// these alone, and the certificate then checks its answer against all the edges.
#pragma once

#include <vector>

#include "matching/dual.hpp"

namespace rrg {

class Shortlist {
 public:
  // Starts with the cheapest edges at each vertex, a few random ones, and the self-loops with
  // which the list of edges ends.
  Shortlist(const EdgeList& graph, const double* weights);

  // Takes the dual of the optimum on the shortlist, and adds the edges that have the least slack
  // under it. Returns false if none of them could improve that optimum. `too_small` says that the
  // whole graph may have a cover with more vertices.
  template <class Real>
  bool extend(const Dual<Real>& dual, bool too_small);

  Graph graph() const { return Graph(whole_.n(), edges_); }
  const double* weights() const { return weights_.data(); }
  // Renames the edges of a cover from the shortlist's numbers to the whole graph's.
  void rename(Cover& cover) const;

 private:
  template <class Slack>
  double add_best(const Slack& slack);
  void add(int e);

  const EdgeList& whole_;
  const double* whole_weights_;
  int per_vertex_, rounds_ = 0;
  std::vector<bool> listed_;
  std::vector<int> names_;
  std::vector<Edge> edges_;
  std::vector<double> weights_;
};

}  // namespace rrg
