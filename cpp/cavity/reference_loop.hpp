// Population dynamics as a textbook has it: the baseline of the benchmark.
#pragma once

#include <cstdint>

namespace rrg::cavity {

// Makes size x sweeps updates of one random field each, with exponential weights and no
// measurement. Returns the mean of the final fields.
double reference_loop(int z, int64_t size, int64_t sweeps, uint64_t seed);

}  // namespace rrg::cavity
