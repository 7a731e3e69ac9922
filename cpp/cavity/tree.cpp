#include "cavity/tree.hpp"

namespace rrg::cavity {
namespace {

// One field in this many enters the histogram. Counting a field takes longer than computing it.
constexpr int kThinning = 16;

void count_fields(const float* fields, int count, const Bins& bins, float penalty,
                  int64_t* counts) {
  const float density = float(bins.count) / (bins.high - bins.low), end = float(bins.count);
  for (int i = 0; i < count; i += kThinning) {
    const float place = (fields[i] - bins.low) * density;
    if (fields[i] == penalty) {
      ++counts[bins.count];
    } else if (place >= 0 && place < end) {
      ++counts[int(place)];
    }
  }
}

}  // namespace

TreeSeries measure_tree(const Dynamics& dynamics, const Bins& bins) {
  Population population(dynamics);
  const Branches whole(dynamics.chances, 0);
  const size_t width = bins.count + 1;
  TreeSeries series;
  for (int batch = 0; batch < dynamics.batches; ++batch) {
    std::vector<int64_t> counts(dynamics.threads * width);
    const auto measure = [&](Draws& draws, const float* fields, int count, int worker, Sums& sums) {
      count_fields(fields, count, bins, dynamics.penalty, &counts[worker * width]);
      const Stars& stars =
          whole.beyond.empty() ? draws.add_branch(count) : draws.stars(whole, count);
      RRG_DISPATCH(sum_stars)(stars, dynamics.penalty, count, sums.stars);
    };
    Sums sums;
    series.stars.push_back(double(population.run_batch(batch, measure, sums)));
    series.excess.push_back(sums.stars.excess);
    series.loop_cost.push_back(sums.stars.loop_cost);
    series.loops.push_back(sums.stars.loops);
    series.unmatched.push_back(sums.stars.unmatched);
    for (size_t i = width; i < counts.size(); ++i) counts[i % width] += counts[i];
    for (size_t i = 0; i < width; ++i) series.histogram.push_back(kThinning * double(counts[i]));
  }
  return series;
}

}  // namespace rrg::cavity
