// A quick prediction of the gap: what a matching costs more than the fractional optimum.
//
// On an odd cycle with the weights w_i, the equations y_i + y_(i+1) = w_i have exactly one
// solution. Let ĥ_i be the best offer (matching/min_sum_kernel.hpp) that vertex i gets from outside
// the cycle. The fractional optimum half occupies the cycle if ĥ_i > y_i at every vertex. A
// matching cannot, and pays δ = min_i (ĥ_i − y_i) more.
//
// The sweeps show these cycles, however long: the two best offers to each of their vertices come
// along the cycle. So keep only the edges whose offer is among the two best at both ends. They
// form paths and cycles, and ĥ_i is the third best offer.
//
// A matching joins the half-occupied cycles in pairs. Once the sweeps have carried news across the
// whole graph, the δ of each cycle also holds the price of ending at the cheapest cycle. The sum of
// the δ is then too high, by about the least δ for each pair.
#pragma once

#include <vector>

#include "matching/min_sum_kernel.hpp"

namespace rrg {

constexpr int kCycleFeatures = 2;

// A set of lanes, with one bit for each.
using LaneSet = uint32_t;

// What a walk along a cycle needs to know of a port, side by side.
struct Exit {
  LaneSet kept;  // the lanes in which the edge may lie on a cycle
  int far_end;   // by its position in the sweep order
};

// The work space of the search, which is kept from one block to the next.
class OddCycles {
 public:
  // Adds the least δ times the number of pairs to totals[0], and Σ δ to totals[1].
  void add_features(const MinSumView& view, LaneTotals* totals);

 private:
  std::vector<LaneSet> kept_, unvisited_;
  std::vector<Row> third_;
  std::vector<int> position_;
  std::vector<Exit> exits_;
};

// The same arrays, as the kernel sees them.
struct CycleSearch {
  LaneSet* kept;        // per link: as in Exit
  LaneSet* unvisited;   // per vertex: the lanes in which it has two kept edges and awaits a walk
  Row* third;           // per vertex: its third best offer
  const int* position;  // per number in the Graph: the position in the sweep order
  Exit* exits;          // per port
};

template <Isa>
void add_cycle_features(const MinSumView& view, CycleSearch search, LaneTotals* totals);

}  // namespace rrg
