// The ensemble of one graph, such as a lattice or a measured network.

#include <memory>
#include <stdexcept>

#include "graphs/ensemble.hpp"

namespace rrg {

Ensemble given_ensemble(EdgeList list) {
  if (list.m() == 0) throw std::invalid_argument("the graph has no edges");
  const int n = list.n();
  const int common_degree = Graph(list).common_degree();
  const auto graph = std::make_shared<const EdgeList>(std::move(list));
  const auto draw = [graph](Rng&) { return graph->edges(); };
  return {n, 2.0 * graph->m() / n, graph->is_bipartite(), common_degree, true, draw};
}

}  // namespace rrg
