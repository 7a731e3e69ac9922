#include "matching/matrix_search.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "matching/certificate.hpp"
#include "matching/matrix_kernel.hpp"

namespace rrg {
namespace {

// A large matrix outgrows the cache, and a row would be read from the main memory dozens of times.
// So a row that is scanned often lists its Favourites. Prices only fall, so the list's bound stays
// true. A path then tries just the favourites, and scans the row only if it grows past the bound.
constexpr size_t kCachedEntries = 1 << 19;

class MatrixSearch {
 public:
  explicit MatrixSearch(const Matrix& matrix)
      : matrix_(matrix),
        count_(matrix.columns),
        column_of_(matrix.rows, kNone),
        row_of_(count_, kNone),
        price_(count_),
        order_(count_),
        distance_(count_),
        from_(count_),
        least_(std::max(1, count_ / kColumnsInBlock)) {
    if (matrix.rows == count_) start_at_cheapest_entries();
    open_price_ = price_;
    std::iota(order_.begin(), order_.end(), 0.0);
    columns_ = {count_,           int(least_.size()), open_price_.data(), order_.data(),
                distance_.data(), from_.data(),       least_.data()};
    if (size_t(matrix.rows) * count_ > kCachedEntries) {
      rows_.assign(matrix.rows, {matrix.rows == count_}), favourites_.reserve(matrix.rows);
    }
  }

  std::optional<Assignment> solve() {
    for (int row = 0; row < matrix_.rows; ++row) {
      if (!add(row)) return {};
    }
    return Assignment{std::move(column_of_), std::move(price_)};
  }

 private:
  struct Row {
    uint32_t scans;     // the search for the cheapest entries counts as one
    int list = kNone;   // its place in favourites_
    double offset = 0;  // of the scan that its favourites have put off
  };

  // Only for a square matrix: a column that stays free must have the highest price.
  void start_at_cheapest_entries() {
    price_.assign(matrix_.row(0), matrix_.row(1));
    for (int i = 1; i < matrix_.rows; ++i, pacer_.step(count_ / 8)) {
      std::transform(price_.begin(), price_.end(), matrix_.row(i), price_.begin(),
                     [](double price, double cost) { return std::min(price, cost); });
    }
  }

  bool add(int root) {
    std::fill(distance_.begin(), distance_.end(), kInfinity);
    reached_.clear();
    for (scan(root, 0);; pacer_.step(count_ / 8)) {
      const int column = RRG_DISPATCH(nearest_column)(columns_);
      if (column == kNone) return false;
      if (row_of_[column] == kNone) return augment(column), true;
      pass_through(column);
    }
  }

  // Continues the paths from a column through its row. If the row's scan is put off, the column is
  // given the distance at which that scan is due, and so comes up a second time.
  void pass_through(int column) {
    const int row = row_of_[column];
    const double distance = std::exchange(distance_[column], kInfinity);
    if (open_price_[column] == -kInfinity) return scan(row, rows_[row].offset);
    open_price_[column] = -kInfinity, reached_.push_back({column, distance});

    const double offset = distance - (matrix_.row(row)[column] - price_[column]);
    if (rows_.empty() || rows_[row].list == kNone) return scan(row, offset);
    const Favourites& list = favourites_[rows_[row].list];
    if (!(list.bound + offset > distance)) return scan(row, offset);
    distance_[column] = list.bound + offset, rows_[row].offset = offset;
    RRG_DISPATCH(renew_block)(columns_, block_of(column));
    for (int k = 0; k < Favourites::kCount; ++k) {
      const int j = list.columns[k];
      const double offer = list.costs[k] - open_price_[j] + offset;
      if (!(offer < distance_[j])) continue;
      distance_[j] = offer, from_[j] = row;
      least_[block_of(j)] = std::min(least_[block_of(j)], offer);
    }
  }

  int block_of(int column) const { return std::min(column / kColumnsInBlock, columns_.blocks - 1); }

  // The favourites are renewed at a row's 2nd, 4th, 8th... scan, so they cost little if they fail.
  void scan(int row, double offset) {
    const double* costs = matrix_.row(row);
    const uint32_t scans = rows_.empty() ? 0 : ++rows_[row].scans;
    if (scans > 1 && (scans & (scans - 1)) == 0) {
      int& list = rows_[row].list;
      if (list == kNone) list = int(favourites_.size()), favourites_.emplace_back();
      RRG_DISPATCH(list_favourites)(costs, price_.data(), count_, favourites_[list]);
    }
    RRG_DISPATCH(scan_row)(columns_, costs, offset, row);
  }

  // Lowers the prices, and moves each row on the path to its next column.
  void augment(int column) {
    for (const auto& [j, distance] : reached_) {
      open_price_[j] = price_[j] -= std::max(0.0, distance_[column] - distance);
    }
    order_[column] += count_, pacer_.step(count_ / 8);
    while (column != kNone) {
      const int row = row_of_[column] = int(from_[column]);
      std::swap(column, column_of_[row]);
    }
  }

  const Matrix matrix_;
  const int count_;
  std::vector<int> column_of_, row_of_;
  std::vector<double> price_, open_price_, order_, distance_, from_, least_;
  Columns columns_;
  std::vector<std::pair<int, double>> reached_;  // columns, with their distances
  std::vector<Row> rows_;                        // empty if the matrix is small
  std::vector<Favourites> favourites_;
  Pacer pacer_;
};

// Whether the edges are (0, rows), (0, rows + 1), ..., (rows − 1, rows + columns − 1).
bool lists_every_entry(const int32_t* ends, int rows, int columns) {
  Pacer pacer;
  for (int i = 0; i < rows; ++i, ends += 2 * size_t(columns), pacer.step(columns)) {
    int wrong = 0;
    for (int j = 0; j < columns; ++j) wrong |= (ends[2 * j] ^ i) | (ends[2 * j + 1] ^ (rows + j));
    if (wrong) return false;
  }
  return true;
}

// Copies a few rows at a time, which stay in the cache.
Buffer<double> transposed(const Matrix& matrix) {
  constexpr int kAtOnce = 16;
  Buffer<double> costs;
  costs.reserve(size_t(matrix.rows) * matrix.columns);
  in_chunks(costs.capacity(), [&](size_t, size_t end) { costs.resize(end); });
  Pacer pacer;
  for (int first = 0; first < matrix.rows; first += kAtOnce, pacer.step(matrix.columns)) {
    const int end = std::min(first + kAtOnce, matrix.rows);
    for (int j = 0; j < matrix.columns; ++j) {
      for (int i = first; i < end; ++i) costs[size_t(j) * matrix.rows + i] = matrix.row(i)[j];
    }
  }
  return costs;
}

}  // namespace

std::optional<Assignment> search_matrix(const Matrix& matrix) {
  return MatrixSearch(matrix).solve();
}

std::optional<Cover> solve_if_matrix(int n, const int32_t* ends, const double* weights, int m) {
  if (m == 0 || ends[1] <= 0 || ends[1] >= n) return {};
  const int rows = ends[1], columns = n - rows;
  if (int64_t(rows) * columns != m || std::max(rows, columns) < kLeastColumns) return {};
  if (!lists_every_entry(ends, rows, columns)) return {};

  const bool tall = rows > columns;
  const Buffer<double> turned = tall ? transposed({rows, columns, weights}) : Buffer<double>();
  const Matrix matrix =
      tall ? Matrix{columns, rows, turned.data()} : Matrix{rows, columns, weights};
  const std::optional<Assignment> best = search_matrix(matrix);
  if (!best || !is_optimal(matrix, *best)) return {};

  Cover cover(n, kNone);
  for (int k = 0; k < matrix.rows; ++k) {
    const int i = tall ? best->column_of[k] : k, j = tall ? k : best->column_of[k];
    cover[i] = cover[rows + j] = i * columns + j;
  }
  return cover;
}

}  // namespace rrg
