// The law of the weights: a built-in formula times z/2, or a table of quantiles.
//
// Python shifts and scales a table's weights to the size of the built-in ones, and converts the
// results back (python/rrgmatch/sampling/weights.py). An edge covers two vertices and a self-loop
// only one, so the optimum stays the same only if self-loops are shifted half as far as edges. That
// is why each of the two has its own offset.
#pragma once

#include <limits>
#include <memory>
#include <string>

#include "model/formula.hpp"
#include "model/quantile_table.hpp"

namespace rrg {

struct Law {
  explicit Law(const std::string& name) : formula(name) {}
  Law(QuantileTable quantiles, double edge_offset, double loop_offset)
      : table(std::make_shared<const QuantileTable>(std::move(quantiles))),
        edge_offset(edge_offset),
        loop_offset(loop_offset) {}

  double offset(bool loop) const { return loop ? loop_offset : edge_offset; }

  Formula formula;  // used if there is no table
  std::shared_ptr<const QuantileTable> table;
  double edge_offset = 0, loop_offset = 0;
};

// What a vertex pays for its self-loop: the lesser of a weight of its own and a penalty.
struct Loops {
  bool own_weights = true;
  double penalty = std::numeric_limits<double>::infinity();

  bool penalised() const { return penalty < std::numeric_limits<double>::infinity(); }
  bool exist() const { return own_weights || penalised(); }
  double weight(double own) const { return own_weights && own < penalty ? own : penalty; }
};

}  // namespace rrg
