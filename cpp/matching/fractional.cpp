#include "matching/fractional.hpp"

#include <algorithm>

#include "matching/double_double.hpp"

namespace rrg {

template <class Real>
void FractionalSearch<Real>::solve(const Graph& graph, const double* weights, Dual<Real>& dual,
                                   Cover& cover) {
  const int n = graph.n();
  dual.set_of.clear(), dual.parent.clear(), dual.value.clear(), dual.barrier.clear();
  // The first use of a large array takes long enough to need a checkpoint on either side.
  pacer_.step(n / 16), cover.resize(n), vertex_.resize(n), pacer_.step(n / 16), cycles_.clear();
  graph_ = &graph, w_ = weights, y_ = dual.y.data(), cover_ = cover.data();
  pair_mutual_choices();
  trees_ = int(roots_.size()), scans_ = 0;
  queue_.clear(0);
  restart();
  const auto live = [&](const Event<Real>& event) { return is_live(event); };
  for (Event<Real> event; trees_ > 0 && queue_.pop(event, live, [](auto...) {});) {
    handle(event);
    if (queue_.size() > 3 * (size_t(n) + graph.m())) restart();
  }
  for (int v = 0; trees_ > 0 && v < n; ++v) {
    y_[v] += vertex_[v].label * queue_.now();
    if (vertex_[v].label == kInner) dual.barrier.push_back(v);
  }
}

// Each vertex chooses its edge of least slack, and adds half of that slack to its potential, even
// if it is negative. After that no slack is negative, and an edge chosen by both its ends is tight.
// These edges are the first dimers, and the other vertices are the roots.
template <class Real>
void FractionalSearch<Real>::pair_mutual_choices() {
  const int n = graph_->n();
  least_.resize(n), roots_.resize(n + 1);
  for (int u = 0; u < n; ++u) {
    const Graph::Arcs arcs = graph_->arcs(u);
    Real least = kInfinity;  // of w - y_v, which differs from the slack only by y_u
    const Arc* choice = nullptr;
    for (const Arc& arc : arcs) {
      if (const Arc* ahead = graph_->arc_ahead(arc)) {
        __builtin_prefetch(&w_[ahead->edge()]), __builtin_prefetch(&y_[ahead->head]);
      }
      Real room = w_[arc.edge()] - y_[arc.head];
      if (arc.head == u) room += w_[arc.edge()];  // a self-loop has both its ends here
      choice = room < least ? &arc : choice;
      least = std::min(room, least);
    }
    cover_[u] = choice ? choice->edge() : kNone, vertex_[u].partner = choice ? choice->head : u;
    least_[u] = choice ? least - y_[u] : 0;
    pacer_.step(int(arcs.end() - arcs.begin()));
  }
  int roots = 0;
  paced_for(n, [&](int u) {
    const int partner = vertex_[u].partner;
    const bool alone = (cover_[partner] != cover_[u]) | (cover_[u] == kNone);
    y_[u] += 0.5 * least_[u];
    vertex_[u] = {partner, u, kNone, kNone, 0, Label(alone), false};
    roots_[roots] = u, roots += alone;
  });
  roots_.resize(roots);
  for (const int root : roots_) cover_[root] = vertex_[root].partner = kNone;
}

// Fills the queue afresh, which rids it of dead events.
template <class Real>
void FractionalSearch<Real>::restart() {
  queue_.clear(queue_.now());
  for (const int root : roots_) {
    if (cover_[root] != kNone) continue;
    for (int u = root; u != kNone; u = vertex_[u].next) scan_outer(u);
  }
}

// The time at which the edge from the outer vertex u to the free or outer vertex v turns tight.
template <class Real>
Real FractionalSearch<Real>::meeting_time(int u, int v, int edge) const {
  const Real room = w_[edge] - y_[u];
  return u == v ? room : (1 - 0.5 * vertex_[v].label) * (room - y_[v]);
}

// Queues the edges from u to free and outer vertices. An edge to an inner vertex keeps its slack.
template <class Real>
void FractionalSearch<Real>::scan_outer(int u) {
  const uint32_t stamp = vertex_[u].stamp = ++scans_;
  for (const Arc arc : graph_->arcs(u)) {
    __builtin_prefetch(&w_[arc.edge()]), __builtin_prefetch(&y_[arc.head]);
    __builtin_prefetch(&vertex_[arc.head]);
  }
  for (const Arc arc : graph_->arcs(u)) {
    Vertex& head = vertex_[arc.head];
    if (head.label == kInner) {
      head.awaited |= head.tree != vertex_[u].tree;
    } else {
      queue_.push({meeting_time(u, arc.head, arc.edge()), u, arc.head, arc.edge(), stamp});
    }
  }
  pacer_.step(graph_->degree(u));
}

// The inner vertex v has become free, so its edges to outer vertices start to lose slack.
template <class Real>
void FractionalSearch<Real>::scan_freed(int v) {
  const uint32_t stamp = vertex_[v].stamp = ++scans_;
  for (const Arc arc : graph_->arcs(v)) {
    if (vertex_[arc.head].label != kOuter) continue;
    queue_.push({meeting_time(arc.head, v, arc.edge()), arc.head, v, arc.edge(), stamp});
  }
  pacer_.step(graph_->degree(v));
}

template <class Real>
bool FractionalSearch<Real>::is_live(const Event<Real>& event) const {
  const Vertex &a = vertex_[event.u], &b = vertex_[event.v];
  return ((a.label == kOuter) | (b.label == kOuter)) & (event.stamp >= std::max(a.stamp, b.stamp));
}

template <class Real>
void FractionalSearch<Real>::handle(const Event<Real>& event) {
  auto [time, u, v, edge, stamp] = event;
  if (vertex_[u].label != kOuter) std::swap(u, v);
  Vertex &from = vertex_[u], &to = vertex_[v];
  if (to.label == kInner) {
    to.awaited |= to.tree != from.tree;
    return;
  }
  if (const Real due = meeting_time(u, v, edge); due > time) {
    return queue_.push({due, u, v, edge, stamp});  // an end has changed its label meanwhile
  }
  queue_.advance(time);

  // v is on a free dimer: the tree grows.
  if (to.label == kFree && to.partner != v && vertex_[to.partner].partner == v) {
    Vertex& beyond = vertex_[to.partner];
    to.label = kInner, y_[v] += queue_.now(), to.entry = edge;
    beyond.label = kOuter, y_[to.partner] -= queue_.now();
    to.tree = beyond.tree = from.tree;
    beyond.next = from.next, from.next = to.partner;
    return scan_outer(to.partner);
  }

  // Otherwise v is on an odd cycle, in the same tree, or in another tree.
  const bool on_cycle = to.label == kFree;
  dissolve(from.tree);
  if (on_cycle) {
    break_cycle(v), use_edge(v, edge), augment(u, edge);
  } else if (to.tree == from.tree) {
    close_cycle(u, v, edge), cycles_.push_back(u);
  } else {
    dissolve(to.tree), augment(v, edge), augment(u, edge);
  }
  for (const int x : freed_) scan_freed(x);
  freed_.clear();
}

template <class Real>
void FractionalSearch<Real>::dissolve(int root) {
  --trees_;
  for (int u = root; u != kNone; u = vertex_[u].next, pacer_.step()) {
    vertex_[u].label = kFree, y_[u] += queue_.now();
    if (u == root) continue;
    Vertex& inner = vertex_[vertex_[u].partner];
    inner.label = kFree, y_[vertex_[u].partner] -= queue_.now();
    if (inner.awaited) inner.awaited = false, freed_.push_back(vertex_[u].partner);
  }
}

// Covers the outer vertex u by `edge`, and exchanges used and unused edges from u to the root.
template <class Real>
void FractionalSearch<Real>::augment(int u, int edge) {
  for (int inner; (inner = vertex_[u].partner) != kNone; pacer_.step()) {
    use_edge(u, edge);
    edge = vertex_[inner].entry;
    use_edge(inner, edge);
    u = vertex_[inner].partner;
  }
  use_edge(u, edge);
}

template <class Real>
int FractionalSearch<Real>::outer_parent(int u) const {
  const int inner = vertex_[u].partner;
  return inner == kNone ? kNone : graph_->other(vertex_[inner].entry, inner);
}

// `edge` joins two outer vertices of a tree that has just been dissolved. Half occupies the odd
// cycle that runs from their common ancestor `top` down to u, across `edge`, and up from v.
template <class Real>
void FractionalSearch<Real>::close_cycle(int u, int v, int edge) {
  for (int x = u; x != kNone; x = outer_parent(x)) vertex_[x].label = kOuter;
  int top = v;
  while (vertex_[top].label != kOuter) top = outer_parent(top);
  for (int x = u; x != kNone; x = outer_parent(x)) vertex_[x].label = kFree;

  while (v != top) {
    const int inner = vertex_[v].partner;
    use_edge(inner, vertex_[inner].entry);
    v = vertex_[inner].partner;
  }
  while (u != top) {
    const int inner = vertex_[u].partner;
    use_edge(u, edge);
    edge = vertex_[inner].entry;
    u = graph_->other(edge, inner);
  }
  augment(top, edge);
}

// Pairs up the other vertices of the odd cycle through v.
template <class Real>
void FractionalSearch<Real>::break_cycle(int v) {
  for (int a = vertex_[v].partner; a != v;) {
    const int b = vertex_[a].partner, next = vertex_[b].partner;
    use_edge(b, cover_[a]);
    a = next;
  }
}

template <class Real>
const std::vector<int>& FractionalSearch<Real>::open_cycles() {
  const auto covered = [&](int v) { return cover_[v] != kNone; };
  roots_.erase(std::remove_if(roots_.begin(), roots_.end(), covered), roots_.end());
  for (const int v : cycles_) {
    if (!covered(v) || vertex_[vertex_[v].partner].partner == v) continue;  // it is gone again
    break_cycle(v);
    cover_[v] = kNone, roots_.push_back(v);
  }
  return roots_;
}

template class FractionalSearch<double>;
template class FractionalSearch<DoubleDouble>;

}  // namespace rrg
