// A cap on the work of the fast searches. They suit random instances; on one that defeats them,
// giving up and calling LEMON bounds the loss.
#pragma once

#include "graphs/graph.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

class Budget {
 public:
  explicit Budget(const Graph& graph) : left_(40 * (int64_t(graph.n()) + graph.m()) + 10'000) {}

  // Returns false once the budget is spent.
  bool spend(int64_t steps) {
    if ((left_ >> 16) != ((left_ - steps) >> 16)) checkpoint();
    return (left_ -= steps) > 0;
  }

 private:
  int64_t left_;
};

}  // namespace rrg
