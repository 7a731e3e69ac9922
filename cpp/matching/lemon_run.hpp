// One run of a LEMON perfect-matching algorithm, for any number type.
#pragma once

#include <lemon/matching.h>
#include <lemon/smart_graph.h>

#include <vector>

#include "matching/cover.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

// LEMON maximises, so it is given gains: negated weights. It reads them all through its run, which
// makes this map the place to look for an interrupt.
template <class Number>
struct GainMap {
  using Key = lemon::SmartGraph::Edge;
  using Value = Number;
  const Number* gains;
  mutable uint32_t reads = 0;

  Value operator[](Key edge) const {
    if (++reads % 16384 == 0) checkpoint();
    return gains[lemon::SmartGraph::id(edge)];
  }
};

// Returns false if no perfect cover exists. Otherwise fills `cover` and hands each vertex's dual
// value to `on_dual`. The fractional algorithm counts a full self-loop as half an edge, so its gain
// must be doubled; the other one ignores self-loops.
template <bool Fractional, class Number, class OnDual>
bool run_lemon(int n, const std::vector<Edge>& edges, const std::vector<Number>& gains,
               Cover& cover, OnDual on_dual) {
  using lemon::SmartGraph;
  using Algorithm =
      std::conditional_t<Fractional,
                         lemon::MaxWeightedPerfectFractionalMatching<SmartGraph, GainMap<Number>>,
                         lemon::MaxWeightedPerfectMatching<SmartGraph, GainMap<Number>>>;
  SmartGraph graph;
  graph.reserveNode(n);
  graph.reserveEdge(int(edges.size()));
  for (int v = 0; v < n; ++v) graph.addNode();
  for (const auto [u, v] : edges) graph.addEdge(graph.nodeFromId(u), graph.nodeFromId(v));

  const GainMap<Number> map{gains.data()};
  Algorithm algorithm(graph, map);
  bool perfect = false;
  // LEMON opens nested blossoms by recursion, up to n/2 calls deep.
  with_stack(Fractional ? 0 : size_t(n) * (256 + 4 * sizeof(Number)),
             [&] { perfect = algorithm.run(); });
  if (!perfect) return false;
  cover.resize(n);
  for (int v = 0; v < n; ++v) {
    cover[v] = graph.id(SmartGraph::Edge(algorithm.matching(graph.nodeFromId(v))));
    on_dual(algorithm.nodeValue(graph.nodeFromId(v)));
  }
  return true;
}

}  // namespace rrg
