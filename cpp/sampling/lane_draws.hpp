// Draws of the weights that exist in two versions: rounded, for the lanes of the min-sum sweeps
// (matching/min_sum_kernel.hpp), and in double precision, for an exact solve.
//
// A weight is a function of a uniform random number u. The range of u is cut into equal intervals,
// the cells, so that u = (cell + fraction)/(number of cells). A lane gets the rounded weight at the
// middle of the cell. An exact solve draws the fraction too, so its weights follow the true law.
//
// One random number picks the cells of an edge in all its lanes. For that, the cells are listed in
// a fixed, shuffled order, in a circular table: the ring. An edge takes kLanes consecutive entries
// of the ring, from a random start. Within one lane, the edges are then independent and every cell
// is equally likely. Two lanes are nearly independent, but not quite, so they must never count as
// two samples in an error bar.
#pragma once

#include <vector>

#include "matching/min_sum.hpp"
#include "model/law.hpp"
#include "runtime/random.hpp"

namespace rrg {

// Turns uniform random numbers into the weights of a graph of mean degree z, in place. The last
// `loops` of them are for self-loops, which follow `rule`.
void to_weights(const Law& law, double z, int loops, std::vector<double>& values, Loops rule = {});

// The number of self-loops. A sampler's graph has either none, or one per vertex as its last edges.
inline int count_loops(const EdgeList& graph) {
  return graph.m() && graph.is_loop(graph.m() - 1) ? graph.n() : 0;
}

// The ring, with the rounded weight of each of its cells.
struct CellRing {
  // With a `cheap_share` below 1, edges get only the weights in that lowest share of the law, as
  // the cheap edges of cheap_edges.hpp do. Self-loops always follow the whole law.
  CellRing(const Law& law, double z, double cheap_share = 1, Loops rule = {}, double scale = 1);

  // Turns values of u into weights, in place. The last `loops` of them are for self-loops.
  void to_weights(int loops, std::vector<double>& values) const;

  Law law;
  double z, cheap_share;
  double unit;  // the integer that stands for a weight of 1: kUnit times `scale`
  Loops rule;
  int size;  // the number of cells, a power of two
  // In the order of the ring. Each table repeats its first kLanes entries at its end.
  std::vector<uint16_t> cell;
  std::vector<int16_t> weight, loop_weight;
  // For MinSum::set_ceiling(): the largest weight of a cheap edge, or kLimit if all edges are
  // swept. Without it, the rare vertex that has no cheap edge would get a field of kLimit, and
  // spoil the Bethe energy. A lower penalty takes its place, since no dearer offer matters.
  int ceiling = kLimit;
};

// One block of draws: a weight for each edge in each lane.
class LaneDraws {
 public:
  explicit LaneDraws(const CellRing& ring) : ring_(ring) {}

  // Draws a new block.
  void renew(const EdgeList& graph, Rng& rng);
  // Copies the rounded weights into `min_sum`. Its graph may be another than that of renew(), if it
  // has as many edges and self-loops.
  void load(MinSum& min_sum) const;
  // Draws the fractions, and returns one lane's exact weights. They are valid until the next call.
  const double* exact_weights(int lane, Rng& rng);

 private:
  const CellRing& ring_;
  int edges_ = 0, loops_ = 0;  // the edges include the self-loops
  std::vector<uint16_t> starts_;
  std::vector<double> weights_;
};

}  // namespace rrg
