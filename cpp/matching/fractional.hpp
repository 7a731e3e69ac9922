// Cheapest perfect fractional matching by shortest augmenting paths from guessed potentials.
#pragma once

#include <vector>

#include "matching/budget.hpp"
#include "matching/cover.hpp"
#include "matching/event_queue.hpp"

namespace rrg {

// Invariant: y_u + y_v <= w on every edge (y_v <= w on a self-loop), with equality on the edges in
// use, which form dimers and half-occupied odd cycles. A self-loop is a cycle of length one.
//
// Each search grows an alternating tree from an uncovered vertex, raising y on its outer vertices
// and lowering it on its inner ones, until it reaches an uncovered vertex or an odd cycle, or
// closes an odd cycle of its own. Any guess gives the optimum; a good one leaves few searches, and
// short.
class FractionalSearch {
 public:
  // `y` holds the guess and receives the duals. Returns false if it gives up.
  bool solve(const Graph& graph, const double* weights, std::vector<double>& y, Cover& cover);

 private:
  enum Label : int { kFree, kOuter, kInner };
  struct Vertex {
    double time;  // when it joined the tree; if free, the earliest time it can
    int partner;  // the far end of cover[v], or kNone
    int label;
  };

  void pair_greedily();
  bool search(int root, Budget& budget);
  void scan(int u);
  void augment(int u, int edge);
  void close_cycle(int u, int v, int edge);
  void break_cycle(int v);
  void link(int v, int edge) { cover_[v] = edge, vertex_[v].partner = graph_->other(edge, v); }
  int outer_parent(int u) const;

  const Graph* graph_;
  const double* w_;
  double* y_;
  int* cover_;
  std::vector<Vertex> vertex_;
  std::vector<int> entry_;  // the edge by which an inner vertex joined the tree
  std::vector<int> touched_;
  EventQueue queue_;
  Event exit_;  // the earliest way to end the search that is known so far
};

}  // namespace rrg
