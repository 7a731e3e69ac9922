// The solution of the dual linear program, which proves that a cover is optimal.
//
// It gives each vertex a potential y and, for matching, gives some odd sets of vertices a value
// z >= 0 (which is not the degree). The slack of the edge (u, v) is
//
//     w - y_u - y_v + Σ z over the sets that hold both u and v,
//
// and that of a self-loop is w - y_v. An edge whose slack is 0 is tight. At an optimum no slack is
// negative, and every edge in use is tight.
#pragma once

#include <algorithm>
#include <vector>

#include "matching/cover.hpp"
#include "matching/double_double.hpp"

namespace rrg {

template <class Real>
struct Dual {
  Buffer<Real> y;  // a potential for each vertex

  // The odd sets. Two are either disjoint or nested, and a set is numbered after those around it.
  // All three lists are empty if there is no set.
  Buffer<int> set_of;       // per vertex: the smallest set that holds it, or kNone
  std::vector<int> parent;  // per set: the smallest set around it, or kNone
  std::vector<Real> value;  // per set: z >= 0

  // The proof that no cover leaves fewer vertices out: removing the barrier's vertices cuts the
  // graph into more odd pieces than they can partner. See least_left_out() in certificate.hpp.
  std::vector<int> barrier;
};

// Computes slacks. For that it must find the smallest set around an edge, and sets may be nested
// n/2 deep. So the sets are joined into chains: a set continues its parent's chain if it holds more
// than half of the sets within the parent. From any set, the way out passes O(log n) chains.
template <class Real>
class Slacks {
 public:
  void bind(const Dual<Real>& dual) {
    dual_ = &dual;
    const int sets = int(dual.parent.size());
    below_.assign(sets, 1), top_.resize(sets), total_.resize(sets);
    for (int set = sets - 1; set >= 0; --set) {
      if (dual.parent[set] != kNone) below_[dual.parent[set]] += below_[set];
    }
    for (int set = 0; set < sets; ++set) {
      const int up = dual.parent[set];
      top_[set] = up != kNone && 2 * below_[set] > below_[up] ? top_[up] : set;
      total_[set] = dual.value[set] + (up == kNone ? 0 : total_[up]);
    }
  }

  // The smallest set that holds both ends, or kNone. No set counts as holding a self-loop.
  int set_around(Edge edge) const {
    if (top_.empty() || edge.u == edge.v) return kNone;
    int a = dual_->set_of[edge.u], b = dual_->set_of[edge.v];
    while (a != kNone && b != kNone && top_[a] != top_[b]) {
      int& lower = top_[a] > top_[b] ? a : b;
      lower = dual_->parent[top_[lower]];
    }
    return std::min(a, b);
  }

  // A quick lower bound on the slack: in plain doubles, and without the sets' values.
  double rough_bound(Edge edge, double weight) const {
    return weight - double(dual_->y[edge.u]) - (edge.u == edge.v ? 0 : double(dual_->y[edge.v]));
  }

  // The slack, summed in numbers of type Wide.
  template <class Wide>
  double in(Edge edge, double weight) const {
    Wide slack = Wide(weight) - dual_->y[edge.u];
    if (edge.u != edge.v) slack -= dual_->y[edge.v];
    const int set = set_around(edge);
    return double(set == kNone ? slack : slack + Wide(total_[set]));
  }

  double operator()(Edge edge, double weight) const { return in<Real>(edge, weight); }

 private:
  const Dual<Real>* dual_;
  std::vector<int> below_, top_;     // per set: how many it holds, and its chain's outermost
  std::vector<DoubleDouble> total_;  // Σ z over a set and those around it
};

}  // namespace rrg
