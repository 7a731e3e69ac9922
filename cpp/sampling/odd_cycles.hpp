// A quick prediction of the gap: what a matching costs more than the fractional optimum.
//
// On an odd cycle with the weights w_i, the equations y_i + y_(i+1) = w_i have exactly one
// solution. Let ĥ_i be the best offer (matching/min_sum_kernel.hpp) that vertex i gets from outside
// the cycle. The fractional optimum half occupies the cycle if ĥ_i > y_i at every vertex. A
// matching cannot, and pays min_i (ĥ_i − y_i) more. The prediction is the sum of this extra cost
// over the short odd cycles, with the offers as they stand after the sweeps. It accounts for most
// of the gap's variation between instances.
#pragma once

#include <vector>

#include "matching/min_sum_kernel.hpp"

namespace rrg {

// Above this length the alternating sums of the weights could overflow a lane.
constexpr int kLongestOddCycle = 15;

// A vertex of a cycle, by its position in the sweep order, and the edge to the next vertex.
struct CycleStep {
  int vertex;
  Place weight;
};

class OddCycles {
 public:
  // Lists the odd cycles of up to `longest` vertices in the graph that is being swept.
  void find(const MinSumView& view, int longest);
  void add_prediction(const MinSumView& view, LaneTotals& totals) const;

 private:
  // A path from the root of find_from(): its last step, and the number of the path before that.
  struct Path {
    CycleStep end;
    int before, same_end;  // same_end: another path of this length that ends here, or −1
    int branch;            // the port by which it leaves the root
    uint64_t seen;         // bit v mod 64 is set for each of its vertices v after the root
  };

  void find_from(const MinSumView& view, int root, int longest);
  bool passes(int path, int vertex) const;
  void join(int left, int right, Place weight, int length);
  bool has_room() const { return paths_.size() + steps_.size() < room_; }

  size_t room_ = 0;
  std::vector<int> far_end_, ending_at_;
  std::vector<Path> paths_;
  std::vector<CycleStep> steps_;  // of all cycles, one after the other
  std::vector<int> starts_;       // cycle c has the steps from starts_[c] up to starts_[c + 1]
};

// Adds the extra cost of each cycle to `totals`.
template <Isa>
void add_cycle_costs(const MinSumView& view, const CycleStep* steps, const int* starts, int cycles,
                     LaneTotals& totals);

}  // namespace rrg
