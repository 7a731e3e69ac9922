#include "matching/blossom.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "matching/double_double.hpp"

namespace rrg {
namespace {

// A graph with up to this many edges stays in the cache.
constexpr int kCachedEdges = 25'000;

template <class... Data>
void prefetch(const Data*... data) {
  (__builtin_prefetch(data), ...);
  asm volatile("");  // or GCC drops the calls of a function that only prefetches
}

}  // namespace

template <class Real>
void BlossomSearch<Real>::solve(const Graph& graph, const double* weights,
                                const std::vector<int>& roots, Dual<Real>& dual, Cover& cover) {
  const int n = graph.n();
  graph_ = &graph, w_ = weights, y_ = dual.y.data(), cover_ = cover.data();
  trees_ = int(roots.size()), highest_ = kInfinity;
  queue_.clear(0), dual.barrier.clear(), spare_nodes_.clear(), pacer_.step(n / 16);
  vertex_.resize(n), marked_.assign(n + 1, false);
  paced_for(n, [&](int v) { vertex_[v] = {y_[v], kUnseen, 0}; });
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
  tags_.push_back({0, node, kFree, false, tag, tag, tag, kNone, match, {}});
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
      if (is_blossom(child)) {
        stack_.push_back(child), prefetch(&nodes_[nodes_[child].child]);
      } else {
        visit(nodes_[child].child);
      }
    } while ((child = nodes_[child].next) != first);
  }
}

template <class Real>
void BlossomSearch<Real>::grow_trees() {
  const size_t room = 3 * (size_t(graph_->n()) + graph_->m());
  const bool large = graph_->m() > kCachedEdges;
  const auto live = [&](const Event<Real>& event) { return is_live(event); };
  const auto preview = [&](const Event<Real>* first, const Event<Real>* last) {
    if (large && last - first > 1) prefetch_events(first, last);
  };
  restart();
  while (trees_ > 0) {
    for (size_t first = 0, count; first < unscanned_.size(); first += count) {
      count = std::min<size_t>(32, unscanned_.size() - first);
      if (large && count > 1) prefetch_scans(&unscanned_[first], count);
      for (size_t i = 0; i < count; ++i) scan(unscanned_[first + i]);
    }
    unscanned_.clear();
    Event<Real> event;
    if (!queue_.pop(event, live, preview)) return;
    handle(event);
    if (queue_.size() + waiting_.size() > room || scans_ > INT32_MAX) restart();
  }
}

// One event after another falls on a different part of the graph, and each needs a chain of reads:
// its ends, their tags, their partners, the partners' arcs, and the neighbours. In a large graph
// every link waits for the main memory. So the chains of many events are followed ahead of time,
// one link in each loop, and their waits overlap. This changes nothing but the cache.
template <class Real>
void BlossomSearch<Real>::prefetch_events(const Event<Real>* first, const Event<Real>* last) {
  for (auto event = first; event != last; ++event) {
    if (event->v != kNone) prefetch(&vertex_[event->u], &vertex_[event->v]);
  }
  std::array<const Event<Real>*, EventQueue<Real>::kPage> fresh;
  std::array<int, 2 * EventQueue<Real>::kPage> ends;  // those whose partners will be scanned
  size_t events = 0, count = 0;
  for (auto event = first; event != last; ++event) {
    if (event->v != kNone) fresh[events] = event, events += is_fresh(*event);
  }
  for (size_t i = 0; i < events; ++i) {
    const auto [time, u, v, edge, stamp] = *fresh[i];
    prefetch(&tags_[tag_of(u)], &tags_[tag_of(v)], &w_[edge], &cover_[v]);
  }
  for (size_t i = 0; i < events; ++i) {
    const int u = fresh[i]->u, v = fresh[i]->v;
    const int at_u = tags_[tag_of(u)].label, at_v = tags_[tag_of(v)].label;
    ends[count] = u, count += (at_v == kOuter) & (at_u != kInner);
    ends[count] = v, count += (at_u == kOuter) & (at_v != kInner);
  }
  for (size_t i = 0; i < count; ++i) {
    const int v = ends[i], edge = tag_of(v) == kUnseen ? cover_[v] : 0;
    const Tag& tag = tags_[tag_of(v)];
    prefetch(&nodes_[tag.node], &tags_[std::max(tag.next, 0)], &graph_->edges()[edge]);
  }
  for (size_t i = 0; i < count; ++i) {
    int& v = ends[i];
    v = tag_of(v) == kUnseen ? graph_->other(cover_[v], v) : tags_[tag_of(v)].match.beyond;
    v = std::max(v, 0), prefetch(&vertex_[v], &cover_[v]);  // a root has no partner
  }
  prefetch_scans(ends.data(), count);
  for (size_t i = 0; i < count; ++i) prefetch(&nodes_[tags_[tag_of(ends[i])].node]);
}

template <class Real>
void BlossomSearch<Real>::prefetch_scans(const int* vertices, size_t count) const {
  for (size_t i = 0; i < count; ++i) {
    const Graph::Arcs arcs = graph_->arcs(vertices[i]);
    prefetch(arcs.begin(), arcs.end(), &tags_[tag_of(vertices[i])]);
  }
  for (size_t i = 0; i < count; ++i) {
    for (const Arc arc : arcs_to_prefetch(vertices[i]))
      prefetch(&w_[arc.edge()], &vertex_[arc.head]);
  }
  for (size_t i = 0; i < count; ++i) {
    for (const Arc arc : arcs_to_prefetch(vertices[i])) prefetch(&tags_[tag_of(arc.head)]);
  }
}

// Only the first few: a hub may be the partner in many events that come to nothing.
template <class Real>
Graph::Arcs BlossomSearch<Real>::arcs_to_prefetch(int v) const {
  const Arc* first = graph_->arcs(v).begin();
  return {first, first + std::min(graph_->degree(v), 16)};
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
    if (tag.blossom) queue_.push({0.5 * nodes_[tag.node].value, tag.node, kNone, kNone, 0});
  }
}

// Changes a node's label, and so the rate at which its y and z move. Their present values stay.
template <class Real>
void BlossomSearch<Real>::relabel(int tag, Label label) {
  Tag& state = tags_[tag];
  const Real shift = (state.label - label) * queue_.now();
  state.offset += shift;
  if (state.blossom) nodes_[state.node].value += 2 * shift;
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
  if (tags_[tag].blossom) queue_.push({0.5 * nodes_[node].value, node, kNone, kNone, 0});
}

template <class Real>
void BlossomSearch<Real>::make_outer(int tag) {
  if (tags_[tag].label == kFree) enlist(tag, across(tags_[tag].match));
  relabel(tag, kOuter);
  tags_[tag].waiting = kNone;
  for_each_vertex(tags_[tag], [&](int v) { unscanned_.push_back(v); });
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
  for (const Arc arc : graph_->arcs(u)) prefetch(&w_[arc.edge()], &tags_[tag_of(arc.head)]);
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
  } else if (to.tree != tags_[tag_of(port.vertex)].tree || to.blossom) {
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
  if (!is_fresh(event)) return false;
  return std::max(tags_[tag_of(event.u)].label, tags_[tag_of(event.v)].label) == kOuter;
}

// Whether neither end of the event's edge has been scanned since, and no blossom holds both.
template <class Real>
bool BlossomSearch<Real>::is_fresh(const Event<Real>& event) const {
  const Vertex &a = vertex_[event.u], &b = vertex_[event.v];
  return (event.stamp >= std::max(a.stamp, b.stamp)) & ((a.tag != b.tag) | (event.u == event.v));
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
    for_each_vertex(tags_[tag], [&](int v) { vertex_[v].tag = heir, vertex_[v].y += shift; });
    delist(tag);
  }
  nodes_[blossom] = {-2 * queue_.now(), heir, size, kNone, tags_[heir].node, kNone, {}};
  tags_[heir].node = blossom, tags_[heir].blossom = true, tags_[heir].match = tags_[base].match;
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
    tags_[own] = {old.offset, child, kFree, is_blossom(child), kNone, kNone, kNone, kNone, {}, {}};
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
    for_each_vertex(tags_[own], [&](int v) { unscanned_.push_back(v); });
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
    if (tag.blossom) unmatched_.push_back({tag.node, tag.match}), add_set(tag.node, kNone);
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
