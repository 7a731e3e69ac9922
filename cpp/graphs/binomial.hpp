// Binomial random numbers.
#pragma once

#include "runtime/random.hpp"

namespace rrg {

// The number of successes in independent trials, where success and failure have chances in the
// ratio hit : miss. The law is exact but for rounding. It takes a time of the order of the standard
// deviation, and uses only + − × ÷, which round alike on every machine.
int64_t binomial(int64_t trials, double hit, double miss, Rng& rng);

}  // namespace rrg
