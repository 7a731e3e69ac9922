#include "cavity/reference_loop.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <random>
#include <vector>

#include "runtime/parallel.hpp"

namespace rrg::cavity {

double reference_loop(int z, int64_t size, int64_t sweeps, uint64_t seed) {
  std::mt19937_64 rng(seed);
  std::exponential_distribution<double> weight(2.0 / z);
  std::uniform_int_distribution<int64_t> member(0, size - 1);
  std::vector<double> fields(size);
  for (int64_t update = 0; update < size * sweeps; ++update) {
    if (update % 65536 == 0) checkpoint();
    double field = std::numeric_limits<double>::infinity();
    for (int branch = 1; branch < z; ++branch) {
      const double w = weight(rng);
      field = std::min(field, w - fields[member(rng)]);
    }
    fields[member(rng)] = field;
  }
  return std::accumulate(fields.begin(), fields.end(), 0.0) / double(size);
}

}  // namespace rrg::cavity
