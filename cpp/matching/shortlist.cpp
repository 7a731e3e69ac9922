#include "matching/shortlist.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

#include "matching/double_double.hpp"
#include "runtime/parallel.hpp"
#include "runtime/random.hpp"

namespace rrg {
namespace {

// How many edges to list at each vertex. With random weights, the optimum uses a vertex's k-th
// cheapest edge with probability 2^-k, so about log2 n are needed. Now and then an edge is missed,
// but a second round costs less than a longer list would.
int likely_edges(int n) { return std::max(4, int(std::log2(n)) - 1); }

// An integer that rises with the slack, except that its last 16 bits are a hash of the edge. If
// ties were settled by the edges' order, every vertex would choose the same few neighbours.
uint64_t rank(double slack, int edge) {
  uint64_t bits;
  std::memcpy(&bits, &slack, sizeof bits);
  bits ^= uint64_t(int64_t(bits) >> 63) | uint64_t(1) << 63;
  return bits >> 16 << 16 | (edge * 0x9e3779b9u) >> 16;
}

struct Candidate {
  uint64_t rank = UINT64_MAX;
  int edge = kNone;
};

// Inserts a candidate into a sorted list, and drops the worst. It swaps by bit masks, since
// branches would be mispredicted.
void enter(Candidate* list, size_t length, Candidate carried) {
  for (Candidate* held = list; held != list + length; ++held) {
    const uint64_t swap = -uint64_t(carried.rank < held->rank);
    const uint64_t ranks = (carried.rank ^ held->rank) & swap;
    const int edges = (carried.edge ^ held->edge) & int(swap);
    held->rank ^= ranks, carried.rank ^= ranks, held->edge ^= edges, carried.edge ^= edges;
  }
}

}  // namespace

// The cheapest edges alone may leave the graph in separate clusters. The random edges join these,
// so that the first potentials are roughly right across the whole graph.
Shortlist::Shortlist(const EdgeList& graph, const double* weights)
    : whole_(graph),
      whole_weights_(weights),
      per_vertex_(likely_edges(graph.n())),
      listed_(graph.m()) {
  add_best([](Edge, double weight) { return weight; });
  for (int e = graph.m() - 1; e >= 0 && graph.is_loop(e); --e) add(e);
  Rng rng(0, 0);
  for (int i = 0; i < 4 * graph.n(); ++i) add(rng.below(graph.m()));
}

template <class Real>
bool Shortlist::extend(const Dual<Real>& dual, bool too_small) {
  if (++rounds_ % 4 == 0) per_vertex_ = std::min(2 * per_vertex_, 2 * whole_.m() / whole_.n());
  Slacks<Real> slacks;
  slacks.bind(dual);
  if (!too_small) return add_best(slacks) < 0;

  // Only an edge between two of the pieces that the barrier leaves can make the cover larger.
  std::vector<uint8_t> barred(whole_.n(), false);
  for (const int v : dual.barrier) barred[v] = true;
  const auto slack_if_useful = [&](Edge edge, double weight) {
    const bool useless = barred[edge.u] || barred[edge.v] || slacks.set_around(edge) != kNone;
    return useless ? kInfinity : slacks(edge, weight);
  };
  return add_best(slack_if_useful) < kInfinity;
}

// At each vertex, adds the per_vertex_ unlisted edges of least slack. Returns the least slack seen.
template <class Slack>
double Shortlist::add_best(const Slack& slack) {
  const size_t k = per_vertex_;
  std::vector<Candidate> best(whole_.n() * k);
  std::vector<uint64_t> bar(whole_.n(), rank(kInfinity, 0));  // what an edge must beat to enter
  double least = kInfinity;
  paced_for(whole_.m(), [&](int e) {
    const Edge edge = whole_.edges()[e];
    const double value = slack(edge, whole_weights_[e]);
    const Candidate candidate{rank(value, e), e};
    if (candidate.rank >= std::max(bar[edge.u], bar[edge.v]) || listed_[e]) return;
    least = std::min(least, value);
    for (const int v : {edge.u, edge.v}) {
      if (candidate.rank >= bar[v]) continue;
      enter(&best[v * k], k, candidate);
      bar[v] = std::min(bar[v], best[v * k + k - 1].rank);
    }
  });
  Pacer pacer;
  for (const Candidate& candidate : best) {
    if (candidate.edge != kNone) add(candidate.edge);
    pacer.step();
  }
  return least;
}

void Shortlist::add(int e) {
  if (listed_[e]) return;
  listed_[e] = true;
  names_.push_back(e), edges_.push_back(whole_.edges()[e]), weights_.push_back(whole_weights_[e]);
}

void Shortlist::rename(Cover& cover) const {
  for (int& e : cover) e = e == kNone ? kNone : names_[e];
}

template bool Shortlist::extend(const Dual<double>&, bool);
template bool Shortlist::extend(const Dual<DoubleDouble>&, bool);

}  // namespace rrg
