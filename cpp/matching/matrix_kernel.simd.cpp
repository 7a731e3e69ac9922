#include "matching/matrix_kernel.hpp"

#include "runtime/simd.hpp"

namespace rrg {

using namespace simd;

namespace {

constexpr int kWidth = kBytes / sizeof(double);

F64 infinities() { return F64{} + __builtin_inf(); }

// The least of kCount entries from kFirst on, by halves.
template <int kFirst = 0, int kCount = kWidth>
double least_entry(F64 values) {
  constexpr int kHalf = kCount / 2;
  if constexpr (kCount == 1) {
    return values[kFirst];
  } else {
    return min(least_entry<kFirst, kHalf>(values), least_entry<kFirst + kHalf, kHalf>(values));
  }
}

// The least entry of the vectors value(j) that cover the columns from j to `end`. The last vector
// may overlap the one before it. Four minima are kept, so that no comparison has to wait for the
// previous one.
template <class Value>
[[gnu::always_inline]] inline double least_of(int j, int end, Value value) {
  F64 a = (end - j) % kWidth ? value(end - kWidth) : infinities(), b = a, c = a, d = a;
  for (; j + 4 * kWidth <= end; j += 4 * kWidth) {
    a = min(a, value(j)), b = min(b, value(j + kWidth));
    c = min(c, value(j + 2 * kWidth)), d = min(d, value(j + 3 * kWidth));
  }
  for (; j + kWidth <= end; j += kWidth) a = min(a, value(j));
  return least_entry(min(min(a, b), min(c, d)));
}

template <class Value>
[[gnu::always_inline]] inline double least_in_block(const Columns& c, int block, Value value) {
  const int first = block * kColumnsInBlock;
  return least_of(first, block + 1 < c.blocks ? first + kColumnsInBlock : c.count, value);
}

}  // namespace

template <>
void scan_row<kIsa>(const Columns& columns, const double* costs, double offset, int row) {
  const Columns c = columns;
  const F64 this_row = F64{} + double(row);
  for (int block = 0; block < c.blocks; ++block) {
    c.least[block] = least_in_block(c, block, [&](int j) {
      const F64 offer = load<F64>(costs + j) - load<F64>(c.price + j) + offset;
      const F64 old = load<F64>(c.distance + j), distance = min(offer, old);
      store(c.from + j, offer < old ? this_row : load<F64>(c.from + j));
      store(c.distance + j, distance);
      return distance;
    });
  }
}

template <>
void renew_block<kIsa>(const Columns& c, int block) {
  c.least[block] = least_in_block(c, block, [&](int j) { return load<F64>(c.distance + j); });
}

template <>
int nearest_column<kIsa>(const Columns& c) {
  double least = c.least[0], place = 2.0 * c.count;
  for (int block = 1; block < c.blocks; ++block) least = min(least, c.least[block]);
  if (!__builtin_isfinite(least)) return -1;
  const auto place_if_nearest = [&](int j) {
    return load<F64>(c.distance + j) == least ? load<F64>(c.order + j) : infinities();
  };
  for (int block = 0; block < c.blocks && place >= c.count; ++block) {
    if (c.least[block] == least) place = min(place, least_in_block(c, block, place_if_nearest));
  }
  return int(place < c.count ? place : place - c.count);
}

template <>
double least_net_cost<kIsa>(const double* costs, const double* price, int count) {
  return least_of(0, count, [&](int j) { return load<F64>(costs + j) - load<F64>(price + j); });
}

template <>
void list_favourites<kIsa>(const double* costs, const double* price, int count, Favourites& list) {
  constexpr int kPiles = Favourites::kCount, kVectors = kPiles / kWidth;
  F64 best[kVectors], round_of_best[kVectors], bound = infinities();
  for (int i = 0; i < kVectors; ++i) best[i] = infinities(), round_of_best[i] = F64{};
  const auto deal = [&](int first) {
    const F64 this_round = F64{} + double(first);
    F64 beaten = infinities();
    for (int i = 0, j = first; i < kVectors; ++i, j += kWidth) {
      const F64 net = load<F64>(costs + j) - load<F64>(price + j);
      round_of_best[i] = net < best[i] ? this_round : round_of_best[i];
      beaten = min(beaten, max(net, best[i])), best[i] = min(net, best[i]);
    }
    bound = min(bound, beaten);
  };
  // If the last round overlaps the one before it, that can only lower the bound.
  for (int first = 0; first + kPiles < count; first += kPiles) deal(first);
  deal(count - kPiles);
  list.bound = least_entry(bound);
  for (int pile = 0; pile < kPiles; ++pile) {
    list.columns[pile] = int(round_of_best[pile / kWidth][pile % kWidth]) + pile;
    list.costs[pile] = costs[list.columns[pile]];
  }
}

}  // namespace rrg
