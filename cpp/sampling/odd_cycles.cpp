#include "sampling/odd_cycles.hpp"

#include <utility>

namespace rrg {
namespace {

// On a graph with hubs or dense clusters, these keep the time and the memory linear in the edges.
// The cycles that are left out make the prediction worse, but bias nothing.
constexpr int kMostPorts = 128;
constexpr size_t kRoomPerEdge = 64;

bool is_hub(const MinSumView& view, int v) {
  return view.first[v + 1] - view.first[v] > kMostPorts;
}

}  // namespace

void OddCycles::find(const MinSumView& view, int longest) {
  // Find the far end of each port. The two ports of an edge share its link, so store u XOR v for
  // each link; XOR with one end then gives the other. No path leaves by a self-loop or from a hub,
  // whose far ends are set to n.
  std::vector<int> ends(view.edges + view.n, 0);
  for (int v = 0; v < view.n; ++v) {
    for (int p = view.first[v]; p < view.first[v + 1]; ++p) {
      ends[view.ports[p].weight / kLinkPlaces] ^= v;
    }
  }
  far_end_.resize(view.first[view.n]);
  for (int v = 0; v < view.n; ++v) {
    for (int p = view.first[v]; p < view.first[v + 1]; ++p) {
      const Port port = view.ports[p];
      const bool shut = port.in == port.weight || is_hub(view, v);
      far_end_[p] = shut ? view.n : ends[port.weight / kLinkPlaces] ^ v;
    }
  }
  ending_at_.assign(view.n, -1), paths_.clear(), steps_.clear(), starts_.assign(1, 0);
  room_ = kRoomPerEdge * size_t(view.edges);
  for (int root = 0; root < view.n && has_room(); ++root) find_from(view, root, longest);
}

// Finds the cycles whose last vertex in the sweep order is `root`. A cycle of 2k + 1 vertices
// consists of two paths of k edges from the root, and an edge between their ends.
void OddCycles::find_from(const MinSumView& view, int root, int longest) {
  if (view.later[root] - view.first[root] < 2) return;
  paths_.assign(1, {{root, 0}, -1, -1, -1, 0});
  for (int begin = 0, end = 1, length = 1; begin < end; begin = end, end = int(paths_.size())) {
    for (int i = begin; i < end; ++i) {
      paths_[i].same_end = std::exchange(ending_at_[paths_[i].end.vertex], i);
    }
    for (int i = begin; i < end && has_room(); ++i) {
      const Path path = paths_[i];
      for (int p = view.first[path.end.vertex]; p < view.first[path.end.vertex + 1]; ++p) {
        const int v = far_end_[p];
        if (v >= root || is_hub(view, v) || passes(i, v)) continue;
        const Place weight = view.ports[p].weight;
        for (int other = ending_at_[v]; other >= 0; other = paths_[other].same_end) {
          if (paths_[other].branch > path.branch) join(i, other, weight, length);
        }
        if (length < longest) {
          const uint64_t seen = path.seen | uint64_t{1} << (v & 63);
          paths_.push_back({{v, weight}, i, -1, i == 0 ? p : path.branch, seen});
        }
      }
    }
    for (int i = begin; i < end; ++i) ending_at_[paths_[i].end.vertex] = -1;
    length += 2;
  }
}

bool OddCycles::passes(int path, int vertex) const {
  if (!(paths_[path].seen >> (vertex & 63) & 1)) return false;
  while (path > 0 && paths_[path].end.vertex != vertex) path = paths_[path].before;
  return path > 0;
}

// Lists the cycle of two paths and the edge between their ends, unless the paths cross.
void OddCycles::join(int left, int right, Place weight, int length) {
  for (int i = right; i > 0; i = paths_[i].before) {
    if (passes(left, paths_[i].end.vertex)) return;
  }
  // Down the left path from the root, across, and up the right one.
  const size_t start = steps_.size();
  steps_.resize(start + length);
  size_t at = start + length / 2;
  for (int i = right; i > 0; i = paths_[i].before) steps_[++at] = paths_[i].end;
  at = start + length / 2;
  for (int i = left; i >= 0; i = paths_[i].before) {
    steps_[at--] = {paths_[i].end.vertex, std::exchange(weight, paths_[i].end.weight)};
  }
  starts_.push_back(int(steps_.size()));
}

void OddCycles::add_prediction(const MinSumView& view, LaneTotals& totals) const {
  const int cycles = int(starts_.size()) - 1;
  RRG_DISPATCH(add_cycle_costs)(view, steps_.data(), starts_.data(), cycles, totals);
}

}  // namespace rrg
