#include "matching/search.hpp"

#include <algorithm>

#include "matching/double_double.hpp"
#include "matching/shortlist.hpp"
#include "matching/single_sweeps.hpp"

namespace rrg {

template <class Real>
bool Search<Real>::solve(const Graph& graph, const double* weights, const Buffer<double>& guess,
                         Cover& cover, std::optional<double>* relaxed) {
  relax(graph, weights, guess, cover);
  if (relaxed && certificate_.holds(graph, weights, true, cover, dual_)) {
    *relaxed = total_cost(graph, weights, cover);
    bool whole = true;  // with no edge half occupied, it is the best matching too
    paced_for(graph.n(), [&](int v) { whole &= cover[graph.other(cover[v], v)] == cover[v]; });
    if (whole) return true;
  }
  join_cycles(graph, weights, cover);
  return certify(graph, weights, cover);
}

template <class Real>
bool Search<Real>::solve_dense(const EdgeList& graph, const double* weights, Cover& cover) {
  Shortlist shortlist(graph, weights);
  Buffer<double> guess(graph.n(), 0);
  do {
    const Graph part = shortlist.graph();
    improve_guess(part, shortlist.weights(), guess);
    relax(part, shortlist.weights(), guess, cover);
    join_cycles(part, shortlist.weights(), cover);
    shortlist.rename(cover);
    if (certify(graph, weights, cover)) return true;
    for (int v = 0; v < graph.n(); ++v) guess[v] = double(dual_.y[v]);
  } while (shortlist.extend(dual_, !is_largest(graph, cover)));
  return false;
}

template <class Real>
void Search<Real>::relax(const Graph& graph, const double* weights, const Buffer<double>& guess,
                         Cover& cover) {
  dual_.y.assign(guess.begin(), guess.end());
  fractional_.solve(graph, weights, dual_, cover);
}

template <class Real>
void Search<Real>::join_cycles(const Graph& graph, const double* weights, Cover& cover) {
  if (is_fractional(problem_)) return;
  const std::vector<int>& roots = fractional_.open_cycles();
  if (!roots.empty()) blossom_.solve(graph, weights, roots, dual_, cover);
}

template <class Real>
bool Search<Real>::is_largest(const EdgeList& graph, const Cover& cover) const {
  const auto left_out = std::count(cover.begin(), cover.end(), kNone);
  return left_out <= (is_fractional(problem_) ? 0 : 1) ||
         left_out == least_left_out(graph, dual_.barrier, is_fractional(problem_));
}

template <class Real>
bool Search<Real>::certify(const EdgeList& graph, const double* weights, const Cover& cover) {
  const bool fractional = is_fractional(problem_);
  if (certificate_.holds(graph, weights, fractional, cover, dual_)) return true;
  if (fractional && least_left_out(graph, dual_.barrier, true) > 0) throw Infeasible();
  // If all the weights in use are 0, so is the tolerance, and any rounding in the potentials fails
  // the certificate. So try potentials that are all 0.
  const auto is_free = [&](int e) { return e == kNone || weights[e] == 0; };
  if (!std::all_of(cover.begin(), cover.end(), is_free)) return false;
  Dual<Real> zero{Buffer<Real>(graph.n()), {}, {}, {}, dual_.barrier};
  if (!certificate_.holds(graph, weights, fractional, cover, zero)) return false;
  dual_ = std::move(zero);
  return true;
}

template class Search<double>;
template class Search<DoubleDouble>;

}  // namespace rrg
