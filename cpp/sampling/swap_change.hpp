// The mean change of the optimal cost between two graphs whose edges carry the same weights.
//
// kLanes draws are solved exactly on both graphs. Most of their noise is also in the Bethe energy
// after a few min-sum sweeps, which costs far less. So the estimate is the mean of (exact - Bethe)
// over these draws plus the mean of Bethe over many more, and is unbiased whatever the sweeps do.
#pragma once

#include "matching/solver.hpp"
#include "sampling/lane_draws.hpp"

namespace rrg {

class CostChange {
 public:
  CostChange(Problem problem, const CellRing& ring)
      : draws_(ring), solver_(problem, Engine::automatic) {}

  // Edge e of `from` and edge e of `to` get the same fresh weight.
  double estimate(const Graph& from, const Graph& to, Rng& rng);

 private:
  // Means over the lanes of the last draw. The exact change goes on from the energies' sweeps.
  double bethe_energy(MinSum& min_sum) const;
  double exact_change(const Graph& from, const Graph& to, Rng& rng);

  LaneDraws draws_;
  Solver solver_;
  MinSum before_, after_;
};

}  // namespace rrg
