// Assignment on a full matrix of costs, which is read where it lies: no graph is built.
//
// Each column has a price, which is its potential (see dual.hpp). The net cost of an entry is its
// cost less its column's price. The search keeps every assigned row at a column of least net cost.
// It adds one row at a time, along the shortest path that ends at a free column (Dijkstra's
// algorithm), and lowers the prices of the columns that it reached on the way.
#pragma once

#include <optional>
#include <vector>

#include "matching/cover.hpp"

namespace rrg {

// Finite costs, stored row by row.
struct Matrix {
  int rows, columns;
  const double* costs;
  const double* row(int i) const { return costs + size_t(i) * columns; }
};

struct Assignment {
  std::vector<int> column_of;  // per row
  std::vector<double> price;   // per column
};

// The matrix needs at least kLeastColumns columns, and no more rows than columns. The result is
// empty if a sum overflows. It still has to pass is_optimal() of certificate.hpp.
std::optional<Assignment> search_matrix(const Matrix& matrix);

// Solves a graph whose m edges are the entries of a matrix, row by row, with its rows numbered
// before its columns. Returns nothing for any other graph, or if the optimum could not be proved.
std::optional<Cover> solve_if_matrix(int n, const int32_t* ends, const double* weights, int m);

}  // namespace rrg
