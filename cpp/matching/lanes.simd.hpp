// Operations on the rows of min_sum_kernel.hpp, for *.simd.cpp files.
#pragma once

#include "matching/min_sum_kernel.hpp"
#include "runtime/simd.hpp"

namespace rrg::simd {
namespace {

constexpr int kWidth = kLanes / kParts;

inline I16 splat(int value) { return I16{} + int16_t(value); }
inline I16 get(const Row& row, int part) { return load<I16>(row.lane + part * kWidth); }
inline void put(Row& row, int part, I16 value) { store(row.lane + part * kWidth, value); }

struct TwoSmallest {
  I16 first = splat(INT16_MAX), second = splat(INT16_MAX);

  void add(I16 x) { second = min(second, max(first, x)), first = min(first, x); }
  // The smallest once x, which was added, is set aside.
  I16 without(I16 x) const { return x == first ? second : first; }
};

// Adds vectors of 16-bit lanes into doubles, exactly, in units of a weight.
class LaneSum {
 public:
  LaneSum(double* totals, int part) : totals_(totals + part * kWidth) {}
  ~LaneSum() { flush(); }
  LaneSum(const LaneSum&) = delete;

  void add(I16 x) {
    even_ += I32(U32(x) << 16) >> 16, odd_ += I32(x) >> 16;
    if (++terms_ == 1 << 15) flush();
  }

 private:
  [[gnu::always_inline]] void flush() {
    int32_t even[kWidth / 2], odd[kWidth / 2];
    store(even, even_), store(odd, odd_);
    for (int i = 0; i < kWidth / 2; ++i) {
      totals_[2 * i] += even[i] * (1.0 / kUnit), totals_[2 * i + 1] += odd[i] * (1.0 / kUnit);
    }
    even_ = odd_ = I32{}, terms_ = 0;
  }

  double* totals_;
  I32 even_{}, odd_{};
  int terms_ = 0;
};

}  // namespace
}  // namespace rrg::simd
