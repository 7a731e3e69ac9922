#include "matching/fractional.hpp"

#include <algorithm>
#include <limits>

namespace rrg {
namespace {
constexpr double kNever = std::numeric_limits<double>::infinity();
}

bool FractionalSearch::solve(const Graph& graph, const double* weights, std::vector<double>& y,
                             Cover& cover) {
  const int n = graph.n();
  cover.assign(n, kNone);
  vertex_.assign(n, {kNever, kNone, kFree});
  entry_.resize(n);
  graph_ = &graph, w_ = weights, y_ = y.data(), cover_ = cover.data();
  pair_greedily();
  Budget budget(graph);
  for (int root = 0; root < n; ++root) {
    if (cover_[root] == kNone && !search(root, budget)) return false;
  }
  return true;
}

// Makes y feasible, one vertex at a time. A vertex is paired with its best neighbour if their
// other edges leave room for y_u + y_v = w; the room to spare is shared equally.
void FractionalSearch::pair_greedily() {
  const auto room = [&](int v, Arc arc) {
    return w_[arc.edge()] - (arc.head == v ? 0 : y_[arc.head]);
  };
  for (int u = 0; u < graph_->n(); ++u) {
    if (cover_[u] != kNone) continue;
    double best = kNever, second = kNever;
    const Arc* choice = nullptr;
    for (const Arc& arc : graph_->arcs(u)) {
      const double r = room(u, arc);
      choice = r < best ? &arc : choice;
      second = std::min(second, std::max(r, best));
      best = std::min(best, r);
    }
    if (!choice) continue;
    y_[u] = best;
    const int v = choice->head, edge = choice->edge();
    if (v == u) link(u, edge);
    if (cover_[v] != kNone) continue;

    double limit = kNever;
    for (const Arc arc : graph_->arcs(v)) {
      const double r = room(v, arc);
      limit = std::min(limit, arc.head == u ? kNever : r);
    }
    const double w = w_[edge];
    if (second + limit < w) continue;
    if (second + limit < kNever) {
      y_[u] = (w + second - limit) / 2;
    } else {
      y_[u] = std::max(best, w - limit);
    }
    y_[v] = w - y_[u];
    link(u, edge), link(v, edge);
  }
}

// At time t an outer vertex has potential y + (t - time), an inner one y - (t - time).
bool FractionalSearch::search(int root, Budget& budget) {
  exit_ = {kNever, kNone, kNone};
  queue_.clear();
  touched_.assign(1, root);
  vertex_[root].time = 0, vertex_[root].label = kOuter;
  scan(root);
  while (!queue_.empty() && queue_.top().time < exit_.time) {
    const auto [time, v, edge] = queue_.pop();
    if (vertex_[v].label != kFree) continue;
    const int u = vertex_[v].partner;
    vertex_[v].label = kInner, entry_[v] = edge;
    if (vertex_[u].time == kNever) touched_.push_back(u);
    vertex_[u].time = time, vertex_[u].label = kOuter;
    scan(u);
    if (!budget.spend(graph_->arcs(u).end() - graph_->arcs(u).begin())) return false;
  }
  if (exit_.vertex == kNone) return false;

  const int u = exit_.vertex, edge = exit_.edge, v = graph_->other(edge, u);
  const bool closes_cycle = vertex_[v].label == kOuter;
  for (const int x : touched_) {
    Vertex& vertex = vertex_[x];
    const double sign = (vertex.label == kOuter) - (vertex.label == kInner);
    y_[x] += sign * (exit_.time - vertex.time);
    vertex.time = kNever, vertex.label = kFree;
  }
  if (closes_cycle) {
    close_cycle(u, v, edge);
  } else {
    if (cover_[v] != kNone) break_cycle(v);
    link(v, edge);
    augment(u, edge);
  }
  return true;
}

void FractionalSearch::scan(int u) {
  const double base = vertex_[u].time - y_[u];
  for (const Arc arc : graph_->arcs(u)) {
    const int v = arc.head, edge = arc.edge();
    Vertex& head = vertex_[v];
    double time = base + w_[edge] - y_[v];
    if (head.label == kOuter) {
      time = v == u ? base + w_[edge] : (time + head.time) / 2;
      if (time < exit_.time) exit_ = {time, u, edge};
    } else if ((time < std::min(exit_.time, head.time)) & (head.label == kFree)) {
      if (head.partner == kNone || head.partner == v || vertex_[head.partner].partner != v) {
        exit_ = {time, u, edge};
      } else {
        if (head.time == kNever) touched_.push_back(v);
        head.time = time;
        queue_.push({time, v, edge});
      }
    }
  }
}

// Gives the outer vertex u the new edge and flips the path from u to the root.
void FractionalSearch::augment(int u, int edge) {
  for (int inner; (inner = vertex_[u].partner) != kNone;) {
    link(u, edge);
    edge = entry_[inner];
    link(inner, edge);
    u = vertex_[inner].partner;
  }
  link(u, edge);
}

int FractionalSearch::outer_parent(int u) const {
  const int inner = vertex_[u].partner;
  return inner == kNone ? kNone : graph_->other(entry_[inner], inner);
}

// The cycle runs from the common ancestor down to u, across `edge`, and up from v.
void FractionalSearch::close_cycle(int u, int v, int edge) {
  for (int x = u; x != kNone; x = outer_parent(x)) vertex_[x].label = kOuter;
  int top = v;
  while (vertex_[top].label != kOuter) top = outer_parent(top);
  for (int x = u; x != kNone; x = outer_parent(x)) vertex_[x].label = kFree;

  while (v != top) {
    const int inner = vertex_[v].partner;
    link(inner, entry_[inner]);
    v = vertex_[inner].partner;
  }
  while (u != top) {
    const int inner = vertex_[u].partner;
    link(u, edge);
    edge = entry_[inner];
    u = graph_->other(edge, inner);
  }
  augment(top, edge);
}

// Pairs up the other vertices of the odd cycle through v.
void FractionalSearch::break_cycle(int v) {
  for (int a = vertex_[v].partner; a != v;) {
    const int b = vertex_[a].partner, next = vertex_[b].partner;
    link(b, cover_[a]);
    a = next;
  }
}

}  // namespace rrg
