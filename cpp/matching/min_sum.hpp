// The rows that the min-sum kernels work on, kept from one graph to the next.
#pragma once

#include <vector>

#include "matching/min_sum_kernel.hpp"

namespace rrg {

class MinSum {
 public:
  // Binds a graph, which must outlive the calls below.
  void bind(const Graph& graph);
  const MinSumView& view() const { return view_; }

  // The caller fills one row per edge, and sets the fields or clears them.
  Row* weights() { return weights_.data(); }
  void clear_fields();

  void sweep(int times);
  void energy(double* per_lane) const;
  const std::vector<Row>& potentials();

 private:
  MinSumView view_{};
  std::vector<Row> weights_, fields_, potentials_;
};

}  // namespace rrg
