// From the fractional optimum to the cheapest perfect matching, by Edmonds' blossom algorithm.
#pragma once

#include <vector>

#include "matching/budget.hpp"
#include "matching/certificate.hpp"
#include "matching/event_queue.hpp"

namespace rrg {

// Each half-occupied odd cycle is opened into dimers and one uncovered vertex, and a search from
// such a vertex ends at another. Duals stay feasible in the sense of Certificate.
//
// A node is a vertex or a blossom. Only outermost nodes keep their matched edge; the inside of a
// blossom is matched when it is opened. Every vertex carries the tag of its outermost node. A
// blossom inherits the tag of its largest child, so shrinking or opening it retags only the others.
class BlossomSearch {
 public:
  // Takes the fractional `cover` and `y`, and replaces them. Returns false if it gives up.
  bool solve(const Graph& graph, const double* weights, std::vector<double>& y, Cover& cover);
  const OddSets& odd_sets() const { return sets_; }

 private:
  enum Label : int { kInner = -1, kFree = 0, kOuter = 1 };

  // An edge seen from one node: `vertex` is its end inside that node.
  struct Port {
    int edge, vertex;
  };

  // The state of the outermost node with a given tag. At time t, a vertex v in it has potential
  // y_[v] + offset + label t, and a blossom has value sets_.value + 2 label t.
  struct Tag {
    double offset;
    int node, label;
    Port match, entry;  // entry: the way from an inner node to the root
  };

  struct Node {
    int tag, size;
    int child;  // one of a blossom's children
    int next;   // the next sibling round the blossom,
    Port link;  // and the edge to it
  };

  Port far(Port port) const { return {port.edge, graph_->other(port.edge, port.vertex)}; }
  int across(Port port) const { return tag_[far(port).vertex]; }
  int outer_parent(int tag) const;
  double meeting_time(int u, int v, int edge) const;
  template <class Visit>
  void for_each_vertex(int node, Visit visit);

  void open_cycles(const Cover& cover);
  bool search(int root, Budget& budget);
  void relabel(int tag, Label label);
  void make_inner(int tag, Port entry);
  void make_outer(int tag);
  void offer(int u, int v, int edge);
  void augment(Port port);
  void shrink(Port port);
  void expand(int tag);
  void extract(Cover& cover);

  const Graph* graph_;
  const double* w_;
  double* y_;
  double now_, deadline_;
  int64_t steps_;
  OddSets sets_;
  std::vector<int> tag_;  // per vertex
  std::vector<Tag> tags_;
  std::vector<Node> nodes_;
  std::vector<bool> marked_;
  std::vector<int> labelled_, unscanned_, ring_, stack_;
  std::vector<Port> deferred_;  // edges from outer vertices into inner blossoms
  EventQueue queue_;            // an edge turns tight, or (edge = kNone) a blossom's value hits 0
};

}  // namespace rrg
