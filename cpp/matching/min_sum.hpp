// The memory and tables of the min-sum sweeps, kept from one graph to the next.
// min_sum_kernel.hpp explains the sweeps and their words: offer, lane, row, link and port.
#pragma once

#include <vector>

#include "graphs/graph.hpp"
#include "matching/min_sum_kernel.hpp"

namespace rrg {

class MinSum {
 public:
  // Builds the tables for a graph, with the given sweep order or else the breadth-first one. In
  // that order, a single sweep carries a change from the root of a spanning tree to its leaves and
  // back. It does as much as two or more sweeps that update all of a vertex's offers at once.
  void bind(const Graph& graph) { bind(graph, graph.breadth_first_order()); }
  void bind(const Graph& graph, std::vector<int> order);
  // For a graph whose degrees differ, with its self-loops last. The vertices are swept by rising
  // degree, each sending all its offers at once. The processor can then foresee the length of each
  // loop, and the tables are built several times faster. The self-loops may be left out.
  void bind_by_degree(const EdgeList& graph, bool with_loops);
  const MinSumView& view() const { return view_; }

  // Before sweeping, the caller fills in the weights, and gives the fields starting values.
  Row& weight(int edge) { return links_[link_of_[edge]].weight; }
  const int* link_of() const { return link_of_.data(); }
  void reset_fields();
  // Gives every vertex one more offer, of this size, until the next bind(). It stands in for edges
  // that were left out of the graph as too dear.
  void set_ceiling(int ceiling) { view_.ceiling = ceiling; }

  void sweep(int times);
  void add_energy(LaneTotals& totals) const;
  // A guess of the potential of each vertex in each lane, from which an exact solve can start.
  const std::vector<Row>& potentials();

 private:
  void make_links(int count);
  void point_view(int edges, int degree, bool by_degree);
  void lay_ports(const Graph& graph, int edges);
  void table_inputs(int degree, int edges);

  MinSumView view_{};
  Buffer<Link> links_;
  std::vector<Row> potentials_;
  std::vector<Port> ports_;
  std::vector<Place> inputs_;
  std::vector<int> order_, position_, link_of_, first_, later_, heads_;
};

}  // namespace rrg
