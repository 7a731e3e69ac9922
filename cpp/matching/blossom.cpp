#include "matching/blossom.hpp"

#include <algorithm>
#include <utility>

#include "matching/double_double.hpp"

namespace rrg {

template <class Real>
void BlossomSearch<Real>::solve(const Graph& graph, const double* weights,
                                const std::vector<int>& roots, Dual<Real>& dual, Cover& cover) {
  const int n = graph.n();
  graph_ = &graph, w_ = weights, y_ = dual.y.data(), cover_ = cover.data();
  trees_ = int(roots.size()), highest_ = kInfinity;
  queue_.clear(0), dual.barrier.clear(), spare_nodes_.clear(), pacer_.step(n / 16);
  vertex_.assign(n, {kUnseen, 0}), marked_.assign(n + 1, false);
  tags_.reserve(n + 1), nodes_.reserve(n + n / 2);  // memory is touched only when it is needed
  tags_.assign(1, {}), nodes_.clear(), seen_.clear();
  for (const int root : roots) tags_[see(root)].label = kOuter, pacer_.step();
  grow_trees();
  if (trees_ > 0) {  // no perfect matching exists, and the inner vertices prove it
    highest_ = -kInfinity;
    paced_for(n, [&](int v) {
      const int label = tags_[tag_of(v)].label;
      highest_ = std::max(highest_, height(v) + label * queue_.now());
      if (label == kInner) dual.barrier.push_back(v);
    });
    grow_trees();
  }
  extract(dual);
}

template <class Real>
int BlossomSearch<Real>::add_node(const Node& node) {
  if (spare_nodes_.empty()) spare_nodes_.push_back(int(nodes_.size())), nodes_.emplace_back();
  const int index = spare_nodes_.back();
  spare_nodes_.pop_back();
  nodes_[index] = node;
  return index;
}

// Returns the tag of v. A vertex gets its tag and its node only when a tree first reaches it.
template <class Real>
int BlossomSearch<Real>::see(int v) {
  if (tag_of(v) != kUnseen) return tag_of(v);
  const int tag = vertex_[v].tag = int(tags_.size()), edge = cover_[v];
  const int node = add_node({0, tag, 1, kNone, v, kNone, {}});
  const Port match{edge, v, edge == kNone ? kNone : graph_->other(edge, v)};
  tags_.push_back({0, node, kFree, tag, tag, tag, kNone, match, {}});
  seen_.push_back(v);
  return tag;
}

template <class Real>
template <class Visit>
void BlossomSearch<Real>::for_each_vertex(int node, Visit visit) {
  if (!is_blossom(node)) return visit(nodes_[node].child);
  for (stack_.assign(1, node); !stack_.empty(); pacer_.step()) {
    const int first = nodes_[stack_.back()].child;
    stack_.pop_back();
    int child = first;
    do {
      is_blossom(child) ? stack_.push_back(child) : visit(nodes_[child].child);
    } while ((child = nodes_[child].next) != first);
  }
}

template <class Real>
void BlossomSearch<Real>::grow_trees() {
  const size_t room = 3 * (size_t(graph_->n()) + graph_->m());
  restart();
  while (trees_ > 0) {
    for (const int u : unscanned_) scan(u);
    unscanned_.clear();
    Event<Real> event;
    if (!queue_.pop(event, [&](const Event<Real>& other) { return is_live(other); })) return;
    handle(event);
    if (queue_.size() + waiting_.size() > room || scans_ > INT32_MAX) restart();
  }
}

// Fills the queue afresh, which rids it of dead events.
template <class Real>
void BlossomSearch<Real>::restart() {
  queue_.clear(queue_.now());
  waiting_.clear(), unscanned_.clear(), scans_ = 0;
  for (const int v : seen_) {
    vertex_[v].stamp = 0, pacer_.step();
    Tag& tag = tags_[tag_of(v)];
    if (tag.label == kOuter) unscanned_.push_back(v);
    if (tag.label != kInner || tag.entry.vertex != v) continue;
    tag.waiting = kNone;
    if (is_blossom(tag.node))
      queue_.push({0.5 * nodes_[tag.node].value, tag.node, kNone, kNone, 0});
  }
}

// Changes a node's label, and so the rate at which its y and z move. Their present values stay.
template <class Real>
void BlossomSearch<Real>::relabel(int tag, Label label) {
  Tag& state = tags_[tag];
  const Real shift = (state.label - label) * queue_.now();
  state.offset += shift;
  nodes_[state.node].value += 2 * shift;
  state.label = label;
}

// Adds a node to the tree that `beside` is in.
template <class Real>
void BlossomSearch<Real>::enlist(int tag, int beside) {
  Tag &state = tags_[tag], &other = tags_[beside];
  state.tree = other.tree, state.previous = beside, state.next = other.next;
  other.next = tags_[other.next].previous = tag;
}

template <class Real>
void BlossomSearch<Real>::delist(int tag) {
  const Tag& state = tags_[tag];
  tags_[state.previous].next = state.next, tags_[state.next].previous = state.previous;
}

template <class Real>
void BlossomSearch<Real>::make_inner(int tag, Port entry) {
  relabel(tag, kInner);
  enlist(tag, across(entry));
  tags_[tag].entry = entry;
  const int node = tags_[tag].node;
  if (is_blossom(node)) queue_.push({0.5 * nodes_[node].value, node, kNone, kNone, 0});
}

template <class Real>
void BlossomSearch<Real>::make_outer(int tag) {
  if (tags_[tag].label == kFree) enlist(tag, across(tags_[tag].match));
  relabel(tag, kOuter);
  tags_[tag].waiting = kNone;
  for_each_vertex(tags_[tag].node, [&](int v) { unscanned_.push_back(v); });
}

// The time at which the edge from an outer vertex to a free or outer one turns tight.
template <class Real>
Real BlossomSearch<Real>::meeting_time(Port port) const {
  const Real slack = w_[port.edge] - height(port.vertex) - height(port.beyond);
  return (1 - 0.5 * tags_[across(port)].label) * slack;
}

template <class Real>
void BlossomSearch<Real>::scan(int u) {
  const uint32_t stamp = vertex_[u].stamp = ++scans_;
  const bool outer = tags_[tag_of(u)].label == kOuter;
  for (const Arc arc : graph_->arcs(u)) {
    __builtin_prefetch(&w_[arc.edge()]), __builtin_prefetch(&y_[arc.head]);
    __builtin_prefetch(&tags_[tag_of(arc.head)]);
  }
  for (const Arc arc : graph_->arcs(u)) {
    const Port port{arc.edge(), u, arc.head};
    if (outer && arc.head == u) {
      queue_.push({w_[port.edge] - height(u), u, u, port.edge, stamp});
    } else if (outer) {
      offer(port, stamp);
    } else if (tags_[across(port)].label == kOuter) {
      offer(port.reversed(), stamp);
    }
  }
  if (outer && highest_ < kInfinity) {
    queue_.push({highest_ - height(u), u, u, kNone, stamp});
  }
  pacer_.step(graph_->degree(u));
}

// Queues an edge from an outer vertex, or lets it wait if its far end is inner. An inner vertex of
// the same tree stays inner or turns outer for as long as the tree lives, so that edge is dropped.
template <class Real>
[[gnu::always_inline]] inline void BlossomSearch<Real>::offer(Port port, uint32_t stamp) {
  if (tag_of(port.vertex) == across(port)) return;
  Tag& to = tags_[across(port)];
  if (to.label != kInner) {
    queue_.push({meeting_time(port), port.vertex, port.beyond, port.edge, stamp});
  } else if (to.tree != tags_[tag_of(port.vertex)].tree || is_blossom(to.node)) {
    waiting_.push_back({port, stamp, to.waiting});
    to.waiting = int(waiting_.size()) - 1;
  }
}

// Queues the edges that waited while the node was inner.
template <class Real>
void BlossomSearch<Real>::wake(int tag) {
  for (int i = std::exchange(tags_[tag].waiting, kNone); i != kNone; pacer_.step()) {
    const auto [port, stamp, next] = waiting_[i];
    const bool live = stamp >= std::max(vertex_[port.vertex].stamp, vertex_[port.beyond].stamp);
    if (live && tags_[tag_of(port.vertex)].label == kOuter) offer(port, stamp);
    i = next;
  }
}

template <class Real>
bool BlossomSearch<Real>::is_live(const Event<Real>& event) const {
  if (event.v == kNone) {
    const Node& node = nodes_[event.u];
    const Tag& tag = tags_[node.tag];
    return is_blossom(event.u) && tag.node == event.u && tag.label == kInner &&
           !(0.5 * node.value > event.time);
  }
  const Vertex &a = vertex_[event.u], &b = vertex_[event.v];
  if (event.stamp < std::max(a.stamp, b.stamp)) return false;
  if (a.tag == b.tag && event.u != event.v) return false;
  return tags_[a.tag].label == kOuter || tags_[b.tag].label == kOuter;
}

template <class Real>
void BlossomSearch<Real>::handle(const Event<Real>& event) {
  if (event.v == kNone) {
    queue_.advance(event.time);
    return expand(nodes_[event.u].tag);
  }
  Port port{event.edge, event.u, event.v};
  if (tags_[tag_of(port.vertex)].label != kOuter) port = port.reversed();
  const int own = tag_of(port.vertex), tag = across(port);
  const Tag& to = tags_[tag];
  if (tag != own && (to.label == kInner || meeting_time(port) > event.time)) {
    return offer(port, event.stamp);  // an end has changed its label meanwhile
  }
  queue_.advance(event.time);

  // The edge leads to a free pair of nodes, or closes an odd cycle, or else ends the tree: because
  // it meets another, or a node that gives up its self-loop, or because the event says that this
  // vertex is to take its self-loop or be left out.
  const bool meets_tree = to.label != kFree && tag != own;
  if (to.label == kFree) {
    const int inner = see(port.beyond);
    const Port match = tags_[inner].match;
    if (match.beyond != match.vertex) {
      const int outer = see(match.beyond);
      return make_inner(inner, port.reversed()), make_outer(outer);
    }
    tags_[inner].match = port.reversed();
  } else if (meets_tree && to.tree == tags_[own].tree) {
    return shrink(port);
  }
  augment(port), dissolve(own);
  if (meets_tree) augment(port.reversed()), dissolve(tag);
  for (const int freed : freed_) wake(freed);
  freed_.clear();
}

// Ends the tree that holds this node, and frees all its nodes.
template <class Real>
void BlossomSearch<Real>::dissolve(int tag) {
  --trees_;
  for (; tags_[tag].label != kFree; tag = tags_[tag].next, pacer_.step()) {
    relabel(tag, kFree);
    if (tags_[tag].waiting != kNone) freed_.push_back(tag);
  }
}

// Matches an outer node through `port`, and exchanges used and unused edges up to the root.
template <class Real>
void BlossomSearch<Real>::augment(Port port) {
  for (;; pacer_.step()) {
    const Port old = std::exchange(tags_[tag_of(port.vertex)].match, port);
    if (old.edge == kNone) return;
    Tag& inner = tags_[across(old)];
    inner.match = inner.entry;
    port = inner.entry.reversed();
  }
}

template <class Real>
int BlossomSearch<Real>::outer_parent(int tag) const {
  const Port match = tags_[tag].match;
  return match.edge == kNone ? kNone : across(tags_[across(match)].entry);
}

// Makes a blossom of the odd cycle that `port` closes between two outer nodes of one tree.
template <class Real>
void BlossomSearch<Real>::shrink(Port port) {
  // Find their common ancestor, the base: climb from both in turn until the two paths meet.
  int base = tag_of(port.vertex);
  cycle_.clear();
  for (int other = across(port); base == kNone || !marked_[base]; std::swap(base, other)) {
    if (base == kNone) continue;
    marked_[base] = true;
    cycle_.push_back(base);
    base = outer_parent(base);
  }
  for (const int tag : cycle_) marked_[tag] = false;

  // The cycle runs from the base down to one end of the port, across it, and back up.
  cycle_.clear();
  const auto join = [&](Port step) {
    const int tag = tag_of(step.vertex);
    Node& node = nodes_[tags_[tag].node];
    node.to_next = step, node.next = tags_[across(step)].node;
    cycle_.push_back(tag);
  };
  const auto up = [&](int tag) {
    return tags_[tag].label == kOuter ? tags_[tag].match : tags_[tag].entry;
  };
  join(port);
  for (int tag = tag_of(port.vertex); tag != base; tag = across(up(tag))) join(up(tag).reversed());
  for (int tag = across(port); tag != base; tag = across(up(tag))) join(up(tag));

  const int blossom = add_node({});
  int heir = base, size = 0;
  for (const int tag : cycle_) {
    if (tags_[tag].label == kInner) make_outer(tag);
    Node& node = nodes_[tags_[tag].node];
    node.parent = blossom;
    node.value = std::max<Real>(0, node.value + 2 * queue_.now());
    size += node.size;
    if (node.size > nodes_[tags_[heir].node].size) heir = tag;
  }
  for (const int tag : cycle_) {
    if (tag == heir) continue;
    const Real shift = tags_[tag].offset - tags_[heir].offset;
    for_each_vertex(tags_[tag].node, [&](int v) { vertex_[v].tag = heir, y_[v] += shift; });
    delist(tag);
  }
  nodes_[blossom] = {-2 * queue_.now(), heir, size, kNone, tags_[heir].node, kNone, {}};
  tags_[heir].node = blossom, tags_[heir].match = tags_[base].match;
}

// Expands an inner blossom whose value has reached 0. Two ways lead round its cycle, from the child
// with the entry edge to the child with the matched edge. The way with an even number of edges
// stays in the tree. The other children leave the tree in matched pairs.
template <class Real>
void BlossomSearch<Real>::expand(int tag) {
  relabel(tag, kFree), delist(tag);
  const Tag old = tags_[tag];
  cycle_.clear();
  const int first = nodes_[old.node].child;
  int child = first;
  do {
    const int own = nodes_[child].tag;
    if (own != tag) for_each_vertex(child, [&](int v) { vertex_[v].tag = own; });
    tags_[own] = {old.offset, child, kFree, kNone, kNone, kNone, kNone, {}, {}};
    cycle_.push_back(own);
  } while ((child = nodes_[child].next) != first);
  spare_nodes_.push_back(old.node);

  const auto position = [&](Port port) {
    return std::find(cycle_.begin(), cycle_.end(), tag_of(port.vertex));
  };
  std::rotate(cycle_.begin(), position(old.match), cycle_.end());
  const int length = int(cycle_.size());
  const auto to_next = [&](int i) { return nodes_[tags_[cycle_[i]].node].to_next; };
  tags_[cycle_[0]].match = old.match;
  for (int i = 1; i < length; i += 2) {
    tags_[cycle_[i]].match = to_next(i), tags_[cycle_[i + 1]].match = to_next(i).reversed();
  }

  int at = int(position(old.entry) - cycle_.begin());
  const bool forward = at % 2;
  make_inner(cycle_[at], old.entry);
  while (at != 0) {
    const int outer = forward ? at + 1 : at - 1;
    at = forward ? (at + 2) % length : at - 2;
    make_outer(cycle_[outer]);
    make_inner(cycle_[at], forward ? to_next(outer).reversed() : to_next(at));
  }

  // The heir keeps the list of waiting edges. The other children find theirs by a new scan.
  for (const int own : cycle_) {
    if (own == tag || tags_[own].label == kOuter) continue;
    for_each_vertex(tags_[own].node, [&](int v) { unscanned_.push_back(v); });
  }
  if (tags_[tag].label != kOuter) tags_[tag].waiting = old.waiting;
  if (tags_[tag].label == kFree) wake(tag);
}

// Writes out the potentials, the blossoms as odd sets, and the cover. Once it is known at which
// vertex a blossom is matched, the other children of each blossom around that vertex can pair up
// along their cycle in only one way.
template <class Real>
void BlossomSearch<Real>::extract(Dual<Real>& dual) {
  std::vector<int>& blossoms = cycle_;  // the node behind each set of `dual`
  blossoms.clear();
  const auto add_set = [&](int node, int parent) {
    blossoms.push_back(node), dual.parent.push_back(parent);
    dual.value.push_back(std::max<Real>(0, nodes_[node].value));
  };
  for (const int v : seen_) {
    const Tag& tag = tags_[tag_of(v)];
    y_[v] = std::min(height(v), highest_), pacer_.step();
    if (tag.match.vertex != v) continue;
    cover_[v] = tag.match.edge;
    if (cover_[v] == kNone) y_[v] = highest_;
    if (is_blossom(tag.node)) unmatched_.push_back({tag.node, tag.match}), add_set(tag.node, kNone);
  }
  if (!blossoms.empty()) dual.set_of.assign(graph_->n(), kNone);
  for (int set = 0; set < int(blossoms.size()); ++set, pacer_.step()) {
    const int first = nodes_[blossoms[set]].child;
    int child = first;
    do {
      if (is_blossom(child)) {
        add_set(child, set);
      } else {
        dual.set_of[nodes_[child].child] = set;
        vertex_[nodes_[child].child].tag = child;  // from here on, `tag` holds its node
      }
      pacer_.step();
    } while ((child = nodes_[child].next) != first);
  }
  while (!unmatched_.empty()) {
    const auto [top, match] = unmatched_.back();
    unmatched_.pop_back(), pacer_.step();
    cover_[match.vertex] = match.edge;
    for (int node = tag_of(match.vertex); node != top; node = nodes_[node].parent) {
      for (int a = nodes_[node].next; a != node; a = nodes_[nodes_[a].next].next) {
        unmatched_.push_back({a, nodes_[a].to_next});
        unmatched_.push_back({nodes_[a].next, nodes_[a].to_next.reversed()});
        pacer_.step();
      }
    }
  }
}

template class BlossomSearch<double>;
template class BlossomSearch<DoubleDouble>;

}  // namespace rrg
