// The certificate: a proof by linear-programming duality that a cover is optimal. It does not
// depend on how the cover was found. dual.hpp defines the potentials y, the odd sets and the slack.
#pragma once

#include <vector>

#include "matching/cover.hpp"
#include "matching/dual.hpp"
#include "matching/matrix_search.hpp"

namespace rrg {

constexpr double kTolerance = 1e-14;

// A cover fills an odd set if it matches all the set's vertices but one inside the set. A cover
// that fills every set with z > 0 costs at most
//
//     gap = Σ_used |slack| + Σ_unused max(0, -slack) + Σ_(v left out) (max y - y_v)
//
// more than any other cover of its size. It is accepted if no cover is larger, the gap is at most
// kTolerance times Σ m_e |w_e|, and the potentials are so small that rounding cannot hide a gap.
template <class Real>
class Certificate {
 public:
  // A fractional cover must be perfect, and its dual must have no odd sets.
  bool holds(const EdgeList& graph, const double* weights, bool fractional, const Cover& cover,
             const Dual<Real>& dual);

 private:
  bool is_permutation(const EdgeList& graph, const Cover& cover);
  bool fills_every_set(const EdgeList& graph, const Cover& cover, const Dual<Real>& dual);
  // Works out the gap with slacks of type Wide. kTooCoarse means that the gap looks small enough,
  // but that potentials of this size need a more precise type.
  enum Verdict { kProved, kRefused, kTooCoarse };
  template <class Wide>
  Verdict judge_gap(const EdgeList& graph, const double* weights, const Cover& cover,
                    const Dual<Real>& dual) const;

  Slacks<Real> slacks_;
  std::vector<int> count_;
};

// The same proof for a matrix with no more rows than columns. A row's potential is taken to be its
// least cost less price, so that no slack is negative.
bool is_optimal(const Matrix& matrix, const Assignment& assignment);

// The bound of Tutte and Berge on the number of vertices that every cover leaves out. Remove the
// vertices of `barrier`. Each remaining piece of odd size needs a partner among them, so the bound
// is the number of such pieces less the size of the barrier. In a fractional problem, the only
// pieces that need a partner are single vertices without a self-loop.
int least_left_out(const EdgeList& graph, const std::vector<int>& barrier, bool fractional);

}  // namespace rrg
