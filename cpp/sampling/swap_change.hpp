// The mean change of the optimal cost between two graphs whose edges carry the same weights.
//
// kLanes draws are solved exactly on both graphs. Most of their noise is also in the Bethe energy
// after a few min-sum sweeps, which costs far less. So the estimate is the mean of (exact - Bethe)
// over these draws plus the mean of Bethe over many more, and is unbiased whatever the sweeps do.
#pragma once

#include <vector>

#include "cavity/kernels.hpp"
#include "matching/solver.hpp"

namespace rrg {

class CostChange {
 public:
  CostChange(Problem problem, const cavity::Weights& law, Rng& parent)
      : law_(law), rng_(parent), solver_(problem, Engine::automatic) {}

  // Edge e of `from` and edge e of `to` get the same fresh weight.
  double estimate(const Graph& from, const Graph& to);

 private:
  void draw(int edges);
  // Means over the lanes of the last draw. The exact cost goes on from the Bethe energy's sweeps.
  double bethe_energy(const Graph& graph);
  double exact_cost(const Graph& graph);

  cavity::Weights law_;
  WideRng rng_;
  Solver solver_;
  MinSum min_sum_;
  std::vector<float> drawn_;  // edges x lanes
  std::vector<double> weights_;
};

}  // namespace rrg
