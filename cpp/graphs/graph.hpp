// An undirected multigraph as an edge list, with the arcs leaving each vertex.
#pragma once

#include <stddef.h>
#include <stdint.h>

#include <vector>

namespace rrg {

struct Edge {
  int u, v;
};

// Edge e gives the arc with id 2e from u to v, and 2e + 1 back. A self-loop gives only 2e.
struct Arc {
  int head, id;
  int edge() const { return id >> 1; }
};

class Graph {
 public:
  struct Arcs {
    const Arc *first, *last;
    const Arc* begin() const { return first; }
    const Arc* end() const { return last; }
  };

  // Throws std::invalid_argument if an end lies outside [0, n).
  Graph(int n, std::vector<Edge> edges);

  int n() const { return int(first_.size()) - 1; }
  int m() const { return int(edges_.size()); }
  const std::vector<Edge>& edges() const { return edges_; }
  bool is_loop(int e) const { return edges_[e].u == edges_[e].v; }
  int other(int e, int v) const { return edges_[e].u ^ edges_[e].v ^ v; }

  // In the order of the edge list.
  Arcs arcs(int v) const { return {arcs_.data() + first_[v], arcs_.data() + first_[v + 1]}; }

  // The number of arcs that leave every vertex, or 0 if it varies.
  int common_degree() const { return common_degree_; }

  // All the vertices, one component after another.
  std::vector<int> breadth_first_order() const;
  bool is_bipartite() const;

 private:
  std::vector<Edge> edges_;
  std::vector<int> first_;
  std::vector<Arc> arcs_;
  int common_degree_ = 0;
};

// The same edges, followed by a self-loop at each vertex in turn.
std::vector<Edge> with_loops(int n, std::vector<Edge> edges);

}  // namespace rrg
