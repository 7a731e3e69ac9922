#include "sampling/cycle_excess.hpp"

#include <algorithm>
#include <array>

namespace rrg {
namespace {

constexpr int kClosingVertices = 32;

// The neighbours of each vertex of a cubic graph.
using Cubic = std::vector<std::array<int, 3>>;

bool joined(const Cubic& next, int u, int v) {
  return (next[u][0] == v) | (next[u][1] == v) | (next[u][2] == v);
}

// The vertices d, a, w, x, y, b, c of a swap that opens or closes the pentagon a, w, x, y, b.
using Seven = std::array<int, 7>;

bool all_differ(const Seven& v) {
  bool differ = true;
  for (int i = 1; i < 7; ++i) {
    for (int j = 0; j < i; ++j) differ &= v[i] != v[j];
  }
  return differ;
}

// A random walk that never steps straight back.
Seven random_walk(const Cubic& next, Rng& rng) {
  Seven v{int(rng.below(next.size()))};
  v[1] = next[v[0]][rng.below(3)];
  for (int i = 2; i < 7; ++i) {
    const int choice = next[v[i - 1]][rng.below(2)];
    v[i] = choice == v[i - 2] ? next[v[i - 1]][2] : choice;
  }
  return v;
}

}  // namespace

double triangle_excess(const Graph& graph, int z) {
  const int64_t n = graph.n(), closed_at = std::min<int64_t>(n, kClosingVertices);
  const auto arcs = [&](int v) {
    return Graph::Arcs{graph.arcs(v).first, graph.arcs(v).first + z};
  };
  // For the present vertex a, near[c] counts those of its neighbours d that are c or are next to c.
  std::vector<int> near(n, 0), next_to_a(n, -1), next_to_x(n, -1);
  const auto count_near = [&](int a, int sign) {
    for (const Arc d : arcs(a)) {
      near[d.head] += sign;
      for (const Arc c : arcs(d.head)) near[c.head] += sign;
    }
  };
  int64_t opening = 0, closing = 0;
  for (int a = 0; a < n; ++a) {
    for (const Arc d : arcs(a)) next_to_a[d.head] = a;
    bool wanted = a < closed_at;
    for (const Arc x : arcs(a)) {
      for (const Arc b : arcs(x.head)) wanted |= next_to_a[b.head] == a;
    }
    if (!wanted) continue;
    count_near(a, 1);
    for (const Arc x : arcs(a)) {
      for (const Arc c : arcs(x.head)) next_to_x[c.head] = x.head;
      for (const Arc b : arcs(x.head)) {
        if (next_to_a[b.head] == a) {
          // a, x, b is a triangle. A swap with any edge (c, d) opens it, unless c is b or next to
          // b, or d is a or next to a.
          opening += z * n - 2 * z * (z + 1) + near[b.head];
          for (const Arc c : arcs(b.head)) opening += near[c.head];
        } else if (b.head != a && a < closed_at) {
          // a, x, b is an open path. A swap of the edges (a, d), (c, b) closes it, provided that
          // neither c nor d is x, and that c and d are neither equal nor joined.
          for (const Arc c : arcs(b.head)) {
            if (c.head != x.head) closing += z - 1 - near[c.head] + (next_to_x[c.head] == x.head);
          }
        }
      }
    }
    count_near(a, -1);
  }
  return (double(opening) / double(n) - double(closing) / double(closed_at)) / double(6 * z);
}

// In units of 3n swaps, one for each directed edge (c, d). Each pentagon is met ten times, and then
// one such edge is tried. A closing swap is a walk from d to c, and there are 32 units of those.
double pentagon_excess(const Graph& graph, Rng& rng) {
  const int n = graph.n();
  Cubic next(n);
  for (int v = 0; v < n; ++v) {
    for (int k = 0; k < 3; ++k) next[v][k] = graph.arcs(v).first[k].head;
  }
  int opening = 0, closing = 0;
  const auto try_to_open = [&](int a, int w, int x, int y) {
    for (const int b : next[y]) {
      if (!joined(next, a, b)) continue;
      const int c = rng.below(n), d = next[c][rng.below(3)];
      opening += all_differ({d, a, w, x, y, b, c}) && !joined(next, a, d) && !joined(next, c, b);
    }
  };
  std::vector<int> two_from(n, -1);  // the last a from which two steps led here
  for (int a = 0; a < n; ++a) {
    for (const int b : next[a]) {
      for (const int y : next[b]) two_from[y] = a;
    }
    for (const int w : next[a]) {
      for (const int x : next[w]) {
        for (const int y : next[x]) {
          if (two_from[y] == a) try_to_open(a, w, x, y);
        }
      }
    }
  }
  for (int walk = 0; walk < 32; ++walk) {
    const Seven v = random_walk(next, rng);
    closing += all_differ(v) && !joined(next, v[1], v[5]) && !joined(next, v[0], v[6]);
  }
  return (opening - closing) / 10.0;
}

}  // namespace rrg
