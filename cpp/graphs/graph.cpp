#include "graphs/graph.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>
#include <string>

namespace rrg {

Graph::Graph(int n, std::vector<Edge> edges) : edges_(std::move(edges)), first_(size_t(n) + 1) {
  for (const auto [u, v] : edges_) {
    if (std::min(u, v) < 0 || std::max(u, v) >= n) {
      throw std::invalid_argument("an edge has a vertex index outside 0 .. n - 1, with n = " +
                                  std::to_string(n));
    }
    ++first_[u];
    if (u != v) ++first_[v];
  }
  if (std::count(first_.begin(), first_.end() - 1, first_[0]) == n) common_degree_ = first_[0];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
  arcs_.resize(first_[n]);
  for (int e = m() - 1; e >= 0; --e) {
    const auto [u, v] = edges_[e];
    arcs_[--first_[u]] = {v, 2 * e};
    if (u != v) arcs_[--first_[v]] = {u, 2 * e + 1};
  }
}

std::vector<int> Graph::breadth_first_order() const {
  std::vector<int> order(n() + 1);  // a spare entry lets a vertex be written before it is tested
  std::vector<uint8_t> seen(n(), false);
  for (int root = 0, done = 0, found = 0; found < n(); ++root) {
    if (seen[root]) continue;
    seen[root] = true, order[found++] = root;
    for (; done < found; ++done) {
      for (const Arc arc : arcs(order[done])) {
        order[found] = arc.head;
        found += !seen[arc.head], seen[arc.head] = true;
      }
    }
  }
  order.pop_back();
  return order;
}

bool Graph::is_bipartite() const {
  std::vector<int8_t> side(n(), 0);
  for (const int v : breadth_first_order()) {
    if (!side[v]) side[v] = 1;
    for (const Arc arc : arcs(v)) {
      if (side[arc.head] == side[v]) return false;
      side[arc.head] = int8_t(-side[v]);
    }
  }
  return true;
}

std::vector<Edge> with_loops(int n, std::vector<Edge> edges) {
  edges.reserve(edges.size() + n);
  for (int v = 0; v < n; ++v) edges.push_back({v, v});
  return edges;
}

}  // namespace rrg
