// Measurements on single optima: the cost, and the half-occupied cycles. Instance number i of a
// call is drawn from the random stream (key, i).
#pragma once

#include "sampling/cost.hpp"

namespace rrg {

struct Optima {
  std::vector<double> costs;
  // For each instance, its number of half-occupied cycles of each length from 0 to `longest`.
  std::vector<int> half_cycles;
};

Optima sample_optima(const CostTask& task, int samples, int longest, uint64_t key, int threads);

}  // namespace rrg
