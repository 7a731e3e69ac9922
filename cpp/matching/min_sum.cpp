#include "matching/min_sum.hpp"

#include <cstring>

#include "runtime/parallel.hpp"

namespace rrg {
namespace {

bool has_one_last_loop_everywhere(const Graph& graph) {
  for (int v = 0; v < graph.n(); ++v) {
    const Graph::Arcs arcs = graph.arcs(v);
    if (arcs.begin() == arcs.end()) return false;
    for (const Arc& arc : arcs) {
      if ((arc.head == v) != (&arc + 1 == arcs.end())) return false;
    }
  }
  return true;
}

}  // namespace

void MinSum::bind(const Graph& graph) {
  weights_.resize(graph.m());
  fields_.resize(2 * size_t(graph.m()));
  view_ = {graph.n(),
           graph.m(),
           graph.common_degree(),
           has_one_last_loop_everywhere(graph),
           graph.first_arc(),
           graph.all_arcs(),
           graph.edges().data(),
           weights_.data(),
           fields_.data()};
}

void MinSum::clear_fields() {
  if (!fields_.empty()) std::memset(fields_.data(), 0, fields_.size() * sizeof(Row));
}

void MinSum::sweep(int times) {
  for (int i = 0; i < times; ++i) {
    RRG_DISPATCH(min_sum_sweep)(view_);
    if (view_.m > 10'000) checkpoint();
  }
}

void MinSum::energy(double* per_lane) const { RRG_DISPATCH(bethe_energy)(view_, per_lane); }

const std::vector<Row>& MinSum::potentials() {
  potentials_.resize(view_.n);
  RRG_DISPATCH(min_sum_potentials)(view_, potentials_.data());
  return potentials_;
}

}  // namespace rrg
