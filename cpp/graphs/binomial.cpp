#include "graphs/binomial.hpp"

#include <algorithm>
#include <vector>

namespace rrg {

// Lists the probabilities outwards from the likeliest count, relative to its own, until they are
// too small for Rng::uniform() to tell from 0. Then picks one in proportion.
int64_t binomial(int64_t trials, double hit, double miss, Rng& rng) {
  if (hit == 0 || trials == 0) return 0;
  if (miss == 0) return trials;
  constexpr double kNegligible = 0x1p-60;
  const int64_t mode = std::min(trials, int64_t(double(trials + 1) * (hit / (hit + miss))));

  std::vector<double> sums{1};  // running sums over mode, mode + 1, ..., then mode − 1, ...
  sums.reserve(256);
  double term = 1, total = 1;
  for (int64_t k = mode; k < trials && term > kNegligible; ++k) {
    term *= double(trials - k) * hit / (double(k + 1) * miss);
    sums.push_back(total += term);
  }
  const auto upwards = int64_t(sums.size());
  term = 1;
  for (int64_t k = mode; k > 0 && term > kNegligible; --k) {
    term *= double(k) * miss / (double(trials - k + 1) * hit);
    sums.push_back(total += term);
  }
  const int64_t at =
      std::lower_bound(sums.begin(), sums.end(), total * rng.uniform()) - sums.begin();
  return at < upwards ? mode + at : mode - 1 - (at - upwards);
}

}  // namespace rrg
