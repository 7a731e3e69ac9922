#include "cavity/cycles.hpp"

#include <algorithm>
#include <limits>
#include <stdexcept>

#include "runtime/parallel.hpp"

namespace rrg::cavity {
namespace {

// Most of the noise comes from the last weight and field, so each path is closed this many times,
// each with a new weight and field.
constexpr int kClosings = 4;

void start_paths(Paths& paths, const float* outside, int count) {
  std::fill_n(paths.offset, count, 0.f);
  std::fill_n(paths.low, count, -std::numeric_limits<float>::infinity());
  std::copy_n(outside, count, paths.high);
}

// Copies the survivors to the front of `kept`, and returns their number.
int keep_survivors(const Paths& paths, int count, Paths& kept) {
  int survivors = 0;
  for (int i = 0; i < count; ++i) {
    const float low = paths.low[i], high = paths.high[i];
    kept.offset[survivors] = paths.offset[i];
    kept.low[survivors] = low;
    kept.high[survivors] = high;
    survivors += low < high;
  }
  return survivors;
}

// Fills `paths` with copies of the survivors, taken in rotation from number `first` on. If `first`
// is uniformly random, each survivor gets count / survivors copies on average, so none is favoured.
void repeat(const Paths& kept, int survivors, int first, Paths& paths, int count) {
  for (int filled = 0; filled < count; first = 0) {
    const int run = std::min(survivors - first, count - filled);
    std::copy_n(kept.offset + first, run, paths.offset + filled);
    std::copy_n(kept.low + first, run, paths.low + filled);
    std::copy_n(kept.high + first, run, paths.high + filled);
    filled += run;
  }
}

double sum(const float* values, int count) {
  double partial[8] = {};
  for (int i = 0; i < count; i += 8) {
    for (int k = 0; k < 8; ++k) partial[k] += values[i + k];
  }
  for (int k = 1; k < 8; ++k) partial[0] += partial[k];
  return partial[0];
}

// An unbiased estimate of `count` times the cycle term. A vertex of the cycle has the
// branches `outside`, and a path that arrives at a vertex has on average `onward` ways to go on.
double sample_tile(Draws& draws, const Branches& outside, double onward, int length,
                   bool fractional, int count) {
  Paths paths, kept;
  alignas(64) float weight[kTile], shift[kTile];
  double multiplicity = onward;
  start_paths(paths, draws.new_fields(outside, count), count);
  for (int vertex = 1; vertex < length; ++vertex) {
    draws.weights(weight, count);
    RRG_DISPATCH(extend_paths)(paths, weight, draws.new_fields(outside, count), count);
    const int survivors = keep_survivors(paths, count, kept);
    if (survivors == 0) return 0;
    repeat(kept, survivors, int(draws.below(survivors)), paths, count);
    multiplicity *= onward * survivors / count;
  }
  double total = 0;
  for (int closing = 0; closing < kClosings; ++closing) {
    draws.weights(weight, count);
    RRG_DISPATCH(close_paths)(paths, length, fractional, weight, draws.fields(), shift, count);
    total += sum(shift, count);
  }
  return multiplicity * total / kClosings;
}

}  // namespace

CycleSeries measure_cycles(const Dynamics& dynamics, int length, bool fractional) {
  Population population(dynamics);
  const Branches outside(dynamics.chances, 2);
  const double onward = outside.ways / dynamics.z;
  const auto measure = [&](Draws& draws, const float*, int count, int, Sums& sums) {
    checkpoint();
    sums.cycle_term += sample_tile(draws, outside, onward, length, fractional, count);
  };
  CycleSeries series;
  for (int batch = 0; batch < dynamics.batches; ++batch) {
    Sums sums;
    series.paths.push_back(double(population.run_batch(batch, measure, sums)));
    series.cycle_term.push_back(sums.cycle_term);
  }
  return series;
}

float cycle_shift(const std::vector<float>& weight, const std::vector<float>& outside, float field,
                  bool fractional) {
  if (weight.size() != outside.size() || weight.size() < 3) {
    throw std::invalid_argument(
        "a cycle needs a weight and a field for each of 3 or more vertices");
  }
  const auto window = [](float value) { return std::vector<float>(kWindow, value); };
  Paths paths;
  start_paths(paths, window(outside[0]).data(), kWindow);
  for (size_t i = 1; i < weight.size(); ++i) {
    RRG_DISPATCH(extend_paths)(paths, window(weight[i]).data(), window(outside[i]).data(), kWindow);
  }
  float shift[kWindow];
  RRG_DISPATCH(close_paths)(paths, int(weight.size()), fractional, window(weight[0]).data(),
                            Windows{{window(field).data()}}, shift, kWindow);
  return shift[0];
}

}  // namespace rrg::cavity
