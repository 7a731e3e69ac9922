#include "matching/blossom.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace rrg {

bool BlossomSearch::solve(const Graph& graph, const double* weights, std::vector<double>& y,
                          Cover& cover) {
  graph_ = &graph, w_ = weights, y_ = y.data();
  open_cycles(cover);
  Budget budget(graph);
  for (int v = 0; v < graph.n(); ++v) {
    if (tags_[tag_[v]].match.edge == kNone && !search(tag_[v], budget)) return false;
  }
  extract(cover);
  return true;
}

void BlossomSearch::open_cycles(const Cover& cover) {
  const int n = graph_->n();
  sets_.parent.assign(n, kNone);
  sets_.value.assign(n, 0);
  marked_.assign(n, false);
  tag_.resize(n), tags_.resize(n), nodes_.resize(n);
  for (int v = 0; v < n; ++v) {
    tag_[v] = v;
    tags_[v] = {0, v, kFree, {cover[v], v}, {}};
    nodes_[v] = {v, 1, kNone, kNone, {}};
  }
  const auto next = [&](int v) { return graph_->other(cover[v], v); };
  for (int v = 0; v < n; ++v) {
    const int edge = tags_[v].match.edge;
    if (edge == tags_[graph_->other(edge, v)].match.edge) continue;
    tags_[v].match.edge = kNone;
    for (int a = next(v); a != v; a = next(next(a))) tags_[next(a)].match.edge = cover[a];
  }
}

template <class Visit>
void BlossomSearch::for_each_vertex(int node, Visit visit) {
  steps_ += nodes_[node].size;
  if (node < graph_->n()) return visit(node);
  for (stack_.assign(1, node); !stack_.empty();) {
    const int first = nodes_[stack_.back()].child;
    stack_.pop_back();
    int child = first;
    do {
      child < graph_->n() ? visit(child) : stack_.push_back(child);
    } while ((child = nodes_[child].next) != first);
  }
}

// Changes the rate at which a node's duals move, keeping their present values.
void BlossomSearch::relabel(int tag, Label label) {
  Tag& state = tags_[tag];
  const double shift = (state.label - label) * now_;
  state.offset += shift;
  sets_.value[state.node] += 2 * shift;
  if (state.label == kFree) labelled_.push_back(tag);
  state.label = label;
}

void BlossomSearch::make_inner(int tag, Port entry) {
  relabel(tag, kInner);
  tags_[tag].entry = entry;
  const int node = tags_[tag].node;
  if (node >= graph_->n()) queue_.push({sets_.value[node] / 2, node, kNone});
}

void BlossomSearch::make_outer(int tag) {
  relabel(tag, kOuter);
  for_each_vertex(tags_[tag].node, [&](int v) { unscanned_.push_back(v); });
}

// When the edge from the outer vertex u to the free or outer vertex v turns tight.
double BlossomSearch::meeting_time(int u, int v, int edge) const {
  const Tag &from = tags_[tag_[u]], &to = tags_[tag_[v]];
  return (w_[edge] - (y_[u] + from.offset) - (y_[v] + to.offset)) * (1 - 0.5 * to.label);
}

void BlossomSearch::offer(int u, int v, int edge) {
  if (tag_[u] == tag_[v]) return;
  const Tag& to = tags_[tag_[v]];
  if (to.label == kInner) {
    if (to.node >= graph_->n()) deferred_.push_back({edge, u});
  } else if (const double time = meeting_time(u, v, edge); time < deadline_) {
    if (to.label == kFree && to.match.edge == kNone) deadline_ = time;
    queue_.push({time, u, edge});
  }
}

bool BlossomSearch::search(int root, Budget& budget) {
  now_ = 0, deadline_ = std::numeric_limits<double>::infinity(), steps_ = 0;
  queue_.clear(), deferred_.clear(), labelled_.clear(), unscanned_.clear();
  make_outer(root);
  while (true) {
    for (const int u : unscanned_) {
      for (const Arc arc : graph_->arcs(u)) offer(u, arc.head, arc.edge()), ++steps_;
    }
    unscanned_.clear();
    if (queue_.empty() || !budget.spend(std::exchange(steps_, 0) + 1)) return false;

    const auto [time, u, edge] = queue_.pop();
    if (edge == kNone) {
      const int tag = nodes_[u].tag;
      if (tags_[tag].node != u || tags_[tag].label != kInner) continue;
      now_ = std::max(now_, time);
      expand(tag);
      continue;
    }
    const Port port{edge, u};
    const int v = far(port).vertex, tag = tag_[v];
    const Tag& to = tags_[tag];
    if (tag == tag_[u]) continue;
    const bool uncovered = to.label == kFree && to.match.edge == kNone;
    if (!uncovered && (to.label == kInner || meeting_time(u, v, edge) > time)) {
      offer(u, v, edge);  // the far end has changed since this event was queued
      continue;
    }
    now_ = std::max(now_, time);
    if (uncovered) {
      augment(port);
      break;
    }
    if (to.label == kOuter) {
      shrink(port);
    } else {
      make_inner(tag, far(port));
      make_outer(across(to.match));
    }
  }
  for (const int tag : labelled_) {
    if (tags_[tag].label != kFree) relabel(tag, kFree);
  }
  return true;
}

void BlossomSearch::augment(Port port) {
  while (true) {
    tags_[across(port)].match = far(port);
    const Port old = std::exchange(tags_[tag_[port.vertex]].match, port);
    if (old.edge == kNone) return;
    port = far(tags_[across(old)].entry);
  }
}

int BlossomSearch::outer_parent(int tag) const {
  const Port match = tags_[tag].match;
  return match.edge == kNone ? kNone : across(tags_[across(match)].entry);
}

void BlossomSearch::shrink(Port port) {
  // Climb from both ends in turn until one path steps on the other.
  int base = tag_[port.vertex];
  ring_.clear();
  for (int other = across(port); base == kNone || !marked_[base]; std::swap(base, other)) {
    if (base == kNone) continue;
    marked_[base] = true;
    ring_.push_back(base);
    base = outer_parent(base);
  }
  for (const int tag : ring_) marked_[tag] = false;

  // The ring runs from the base down to the port, across it, and back up.
  ring_.clear();
  const auto join = [&](Port link) {
    const int tag = tag_[link.vertex];
    Node& node = nodes_[tags_[tag].node];
    node.link = link, node.next = tags_[across(link)].node;
    ring_.push_back(tag);
  };
  const auto up = [&](int tag) {
    return tags_[tag].label == kOuter ? tags_[tag].match : tags_[tag].entry;
  };
  join(port);
  for (int tag = tag_[port.vertex]; tag != base; tag = across(up(tag))) join(far(up(tag)));
  for (int tag = across(port); tag != base; tag = across(up(tag))) join(up(tag));

  const int blossom = int(nodes_.size());
  int heir = base, size = 0;
  for (const int tag : ring_) {
    if (tags_[tag].label == kInner) make_outer(tag);
    const int node = tags_[tag].node;
    sets_.parent[node] = blossom;
    sets_.value[node] = std::max(0.0, sets_.value[node] + 2 * now_);
    size += nodes_[node].size;
    if (nodes_[node].size > nodes_[tags_[heir].node].size) heir = tag;
  }
  for (const int tag : ring_) {
    if (tag == heir) continue;
    const double shift = tags_[tag].offset - tags_[heir].offset;
    for_each_vertex(tags_[tag].node, [&](int v) { tag_[v] = heir, y_[v] += shift; });
    tags_[tag].label = kFree;
  }
  nodes_.push_back({heir, size, tags_[heir].node, kNone, {}});
  sets_.parent.push_back(kNone);
  sets_.value.push_back(-2 * now_);
  tags_[heir].node = blossom, tags_[heir].match = tags_[base].match;
}

// Opens an inner blossom whose value has reached 0. The even way round from its entry to its
// match stays in the tree; the other children leave it in matched pairs.
void BlossomSearch::expand(int tag) {
  relabel(tag, kFree);
  const Tag old = tags_[tag];
  sets_.value[old.node] = 0;
  ring_.clear();
  const int first = nodes_[old.node].child;
  int child = first;
  do {
    const int own = nodes_[child].tag;
    if (own != tag) for_each_vertex(child, [&](int v) { tag_[v] = own; });
    tags_[own] = {old.offset, child, kFree, {}, {}};
    sets_.parent[child] = kNone;
    ring_.push_back(own);
  } while ((child = nodes_[child].next) != first);

  const auto position = [&](Port port) {
    return std::find(ring_.begin(), ring_.end(), tag_[port.vertex]);
  };
  std::rotate(ring_.begin(), position(old.match), ring_.end());
  const int length = int(ring_.size());
  const auto link = [&](int i) { return nodes_[tags_[ring_[i]].node].link; };
  tags_[ring_[0]].match = old.match;
  for (int i = 1; i < length; i += 2) {
    tags_[ring_[i]].match = link(i), tags_[ring_[i + 1]].match = far(link(i));
  }

  int at = int(position(old.entry) - ring_.begin());
  const bool forward = at % 2;
  make_inner(ring_[at], old.entry);
  while (at != 0) {
    const int outer = forward ? at + 1 : at - 1;
    at = forward ? (at + 2) % length : at - 2;
    make_outer(ring_[outer]);
    make_inner(ring_[at], forward ? far(link(outer)) : link(at));
  }

  const std::vector<Port> waiting = std::exchange(deferred_, {});
  steps_ += int64_t(waiting.size());
  for (const Port port : waiting) offer(port.vertex, far(port).vertex, port.edge);
}

// A node matched at a vertex fixes the matching of every ring between that vertex and itself.
void BlossomSearch::extract(Cover& cover) {
  std::vector<std::pair<int, Port>> pending;
  for (int v = 0; v < graph_->n(); ++v) {
    const Tag& tag = tags_[tag_[v]];
    y_[v] += tag.offset;
    if (tag.node == v) {
      cover[v] = tag.match.edge;
    } else if (tag.match.vertex == v) {
      pending.push_back({tag.node, tag.match});
    }
  }
  while (!pending.empty()) {
    const auto [top, match] = pending.back();
    pending.pop_back();
    cover[match.vertex] = match.edge;
    for (int node = match.vertex; node != top; node = sets_.parent[node]) {
      for (int a = nodes_[node].next; a != node; a = nodes_[nodes_[a].next].next) {
        pending.push_back({a, nodes_[a].link});
        pending.push_back({nodes_[a].next, far(nodes_[a].link)});
      }
    }
  }
}

}  // namespace rrg
