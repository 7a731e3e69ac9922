// From the fractional optimum to the cheapest matching of maximum cardinality, by Edmonds' blossom
// algorithm. Read fractional.hpp first: it explains the trees and their inner and outer labels.
#pragma once

#include <utility>
#include <vector>

#include "matching/cover.hpp"
#include "matching/dual.hpp"
#include "matching/event_queue.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

// Trees grow from all the uncovered vertices at once, as in FractionalSearch. But here an odd cycle
// may not be half occupied, so a tree ends only when it meets another. A tree that closes an odd
// cycle shrinks it into a blossom, which from then on acts as one vertex. Blossoms are the odd sets
// of dual.hpp. The value z of an outer blossom rises, and that of an inner one falls; at z = 0 an
// inner blossom is expanded into its cycle again.
//
// A node is a vertex or a blossom, and the nodes on a blossom's cycle are its children. Only the
// outermost nodes, which are in no blossom, have a label and a matched edge. The inside of a
// blossom is matched when it is expanded, or at the end.
//
// The state of an outermost node is kept in a record called its tag, and every vertex in the node
// holds that tag's number. A new blossom takes over the tag of its largest child, the heir. So to
// shrink or expand it, only the vertices of the other children need new numbers.
//
// An edge from an outer node to an inner one keeps its slack. It is not queued, but waits in a list
// at the inner node until that node is free.
//
// With a penalty, every vertex has a self-loop of that weight. A tree then also ends when the loop
// of an outer vertex turns tight, or when it reaches a node that is matched by a loop.
//
// If trees are left that can never meet, there is no perfect matching. The vertices that are best
// left out all have the highest potential. So each such tree grows on until one of its vertices
// reaches the highest potential in the graph, and that vertex is left out in place of the root.
template <class Real>
class BlossomSearch {
 public:
  // On entry `cover` holds dimers and self-loops that are tight under `dual.y`, and `roots` the
  // other vertices.
  void solve(const Graph& graph, const double* weights, const std::vector<int>& roots,
             Dual<Real>& dual, Cover& cover);

 private:
  enum Label : int { kInner = -1, kFree = 0, kOuter = 1 };

  // An edge seen from one node: `vertex` is its end inside that node, and `beyond` the other.
  struct Port {
    int edge, vertex, beyond;
    Port reversed() const { return {edge, beyond, vertex}; }
  };

  static constexpr int kUnseen = 0;  // the tag of every vertex that no tree has reached yet

  struct Vertex {
    Real y;
    int tag;
    uint32_t stamp;  // of its last scan
  };

  // The state of an outermost node. At time t, a vertex v in it has the potential
  // v.y + offset + label · t. If it is a blossom, z is its Node's value + 2 label · t.
  struct alignas(64) Tag {
    Real offset;
    int node;
    int16_t label;
    bool blossom;              // saves a look at the node
    int tree, previous, next;  // the nodes of a tree form a circular list
    int waiting;               // if inner, the start in waiting_ of the edges that wait for it
    Port match, entry;         // its matched edge and, if inner, its edge towards the root
  };

  struct Node {
    Real value;
    int tag, size;
    int parent, child;  // child: any child of a blossom; for a vertex, its own number
    int next;           // the next child on the parent's cycle,
    Port to_next;       // and the edge to it
  };

  struct Waiting {
    Port port;
    uint32_t stamp;
    int next;
  };

  int tag_of(int v) const { return vertex_[v].tag; }
  // The tag at the far end of a port.
  int across(Port port) const { return tag_of(port.beyond); }
  // The potential of v, without the term label · t.
  Real height(int v) const { return vertex_[v].y + tags_[tag_of(v)].offset; }
  bool is_blossom(int node) const { return nodes_[node].size > 1; }
  int outer_parent(int tag) const;
  Real meeting_time(Port port) const;
  template <class Visit>
  void for_each_vertex(int node, Visit visit);
  template <class Visit>
  void for_each_vertex(const Tag& tag, Visit visit) {
    tag.blossom ? for_each_vertex(tag.node, visit) : visit(tag.match.vertex);
  }

  int add_node(const Node& node);
  int see(int v);
  void grow_trees();
  void restart();
  void prefetch_events(const Event<Real>* first, const Event<Real>* last);
  void prefetch_scans(const int* vertices, size_t count) const;
  Graph::Arcs arcs_to_prefetch(int v) const;
  bool is_live(const Event<Real>& event) const;
  bool is_fresh(const Event<Real>& event) const;
  void handle(const Event<Real>& event);
  void relabel(int tag, Label label);
  void enlist(int tag, int beside);
  void delist(int tag);
  void make_inner(int tag, Port entry);
  void make_outer(int tag);
  void scan(int u);
  void offer(Port port, uint32_t stamp);
  void wake(int tag);
  void dissolve(int tag);
  void augment(Port port);
  void shrink(Port port);
  void expand(int tag);
  void extract(Dual<Real>& dual);

  const Graph* graph_;
  const double* w_;
  Real* y_;
  int* cover_;
  int trees_;
  uint32_t scans_;
  Real highest_;  // the potential at which a vertex is left out; infinite until trees get stuck
  Buffer<Vertex> vertex_;
  Buffer<Tag> tags_;
  Buffer<Node> nodes_;
  std::vector<Waiting> waiting_;
  std::vector<std::pair<int, Port>> unmatched_;  // nodes whose inside is still to be matched
  std::vector<int> seen_;                        // the vertices that trees have reached
  std::vector<bool> marked_;
  std::vector<int> unscanned_;    // vertices to be scanned before the next event
  std::vector<int> freed_;        // tags that have just become free, and have edges waiting
  std::vector<int> spare_nodes_;  // entries of nodes_ that expanded blossoms have left
  std::vector<int> cycle_;        // the tags round the blossom that is being shrunk or expanded
  std::vector<int> stack_;
  // Two kinds of event concern no edge. With v = kNone, the value of the blossom u reaches 0.
  // With v = u, the vertex u reaches the potential highest_, unless the event names its self-loop.
  EventQueue<Real> queue_;
  Pacer pacer_;
};

}  // namespace rrg
