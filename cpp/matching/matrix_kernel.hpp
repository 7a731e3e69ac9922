// The passes of matrix_search.hpp over all the columns. They only subtract, add and compare, entry
// by entry, so the width of a vector cannot change their results.
#pragma once

#include "runtime/isa.hpp"

namespace rrg {

// A pass needs at least one full vector.
constexpr int kLeastColumns = 8;

// The columns are cut into blocks of this many, and the last block takes the remainder too.
constexpr int kColumnsInBlock = 128;

// What the search for one path knows of each column.
struct Columns {
  int count, blocks;
  const double* price;  // −∞ once the column has been reached, so that no row offers it again
  const double* order;  // its place among columns at the same distance: j if free, else count + j
  double* distance;
  double* from;   // the row that gives it this distance
  double* least;  // per block: the least distance
};

// Lowers each distance to costs[j] − price[j] + offset, if that is less.
template <Isa>
void scan_row(const Columns& columns, const double* costs, double offset, int row);

// Finds a block's least distance again, after one has risen.
template <Isa>
void renew_block(const Columns& columns, int block);

// The first in `order` of the columns at the least distance, or −1 if that is not finite.
template <Isa>
int nearest_column(const Columns& columns);

// The least of costs[j] − price[j].
template <Isa>
double least_net_cost(const double* costs, const double* price, int count);

// A row's best columns. No column that is not listed has costs[j] − price[j] below `bound`.
struct Favourites {
  static constexpr int kCount = 32;
  double bound;
  int columns[kCount];
  double costs[kCount];
};

// Deals the columns into kCount piles, and lists the best of each. Needs count >= kCount.
template <Isa>
void list_favourites(const double* costs, const double* price, int count, Favourites& list);

}  // namespace rrg
