// Population dynamics: the law of the cavity field h on an infinite random tree, represented by
// many samples of it. A new field is the least w - h' over the branches of a vertex, with new
// weights w and fields h' from the population. The penalty competes too, and so does the
// self-loop's weight in the loopy problem. See G. Parisi, G. Perrupato and G. Sicuro, J. Stat.
// Mech. (2020) 033301, arXiv:1910.03504.
//
// The fields are stored in four quarters. A step rewrites the oldest quarter from the other three,
// and a sweep is four steps. So no thread reads what another is writing. This also damps a common
// shift c of all fields, to 0.28 c in a sweep. If all fields were renewed at once, c would turn
// into -c and back for ever.
//
// kernels.hpp defines tile, window and star.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "cavity/branches.hpp"
#include "cavity/kernels.hpp"
#include "cavity/tabled_weights.hpp"
#include "model/law.hpp"
#include "runtime/progress.hpp"

namespace rrg::cavity {

struct Dynamics {
  double z;  // the mean degree
  bool loopy;
  Law law;
  int64_t size;     // a multiple of Population::kGrain
  int64_t burn_in;  // sweeps before any measurement
  int64_t sweeps;   // measured sweeps
  int batches;      // these are cut into this many nearly equal batches, each with its own sums
  uint64_t key;
  int threads;
  std::vector<double> chances;  // of each degree from 0 on
  float penalty;                // for an unmatched vertex; infinite if that is not allowed
};

class Population;

// The random input of one task, which is the few tiles that a thread takes on at a time: new
// weights, and fields from the three quarters that are not being written.
class Draws {
 public:
  Draws(const Population& population, uint64_t index);

  uint32_t below(uint32_t bound) { return rng_.below(bound); }
  void weights(float* out, int count, bool loops = false);
  Windows fields();
  // New stars, with their self-loops if the problem has them. Those with most branches come first.
  Stars& stars(const Branches& branches, int count);
  // The fields of new stars, in an order that tells nothing about their branches.
  const float* new_fields(const Branches& branches, int count);
  // Gives the first `count` of the last stars one more branch each.
  Stars& add_branch(int count);

 private:
  void pick_ahead();
  Weights source(int count, bool loops);

  const Population& population_;
  Rng rng_;
  WideRng wide_;
  Windows ahead_;  // chosen one call early, so that they can be prefetched
  Stars stars_;
  float drawn_[kTile];  // weights from a table
  float mixed_[kTile];  // what new_fields() returns if the degrees vary
};

// Sums of the measurements, from which their means follow.
struct Sums {
  StarSums stars;
  double cycle_term = 0;
};

class Population {
 public:
  static constexpr int kQuarters = 4;
  static constexpr int kGrain = kQuarters * kWindow;

  // Called for each tile of a measured sweep, with its new fields.
  using Measure = std::function<void(Draws&, const float* fields, int count, int worker, Sums&)>;

  // Runs the burn-in.
  explicit Population(const Dynamics& dynamics);

  // Runs the sweeps of one batch, and returns how many fields they renewed.
  int64_t run_batch(int batch, const Measure& measure, Sums& sums);

 private:
  friend class Draws;

  struct Unmap {
    size_t bytes;
    void operator()(float* fields) const;
  };

  // A quarter is followed by a copy of its first window, so that a window may start anywhere.
  float* quarter(int64_t step) const {
    return fields_.get() + step % kQuarters * (quarter_size_ + kWindow);
  }
  void renew_quarter(const Measure& measure, Sums& sums);

  Dynamics dynamics_;
  Branches branches_{dynamics_.chances, 1};
  std::optional<TabledWeights> tabled_;
  int64_t quarter_size_;
  int64_t step_ = 0;
  std::unique_ptr<float, Unmap> fields_;
  Progress progress_{kQuarters * (dynamics_.burn_in + dynamics_.sweeps)};
};

}  // namespace rrg::cavity
