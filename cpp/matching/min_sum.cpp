#include "matching/min_sum.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <stdexcept>
#include <utility>

#include "runtime/parallel.hpp"

namespace rrg {

void MinSum::bind(const Graph& graph, std::vector<int> order) {
  order_ = std::move(order);
  make_links(graph.m());
  const auto proper = [](const Edge& edge) { return edge.u != edge.v; };
  const int edges = int(std::count_if(graph.edges().begin(), graph.edges().end(), proper));
  lay_ports(graph, edges);
  const int degree = graph.common_degree();
  const bool tabled = kLeastTabled <= degree && degree <= kMostTabled;
  if (tabled) table_inputs(degree, edges);
  point_view(edges, tabled ? degree : 0, false);
}

// Each edge keeps its number as that of its link.
void MinSum::bind_by_degree(const EdgeList& graph, bool with_loops) {
  int edges = graph.m();
  while (edges > 0 && graph.is_loop(edges - 1)) --edges;
  const int n = graph.n(), m = with_loops ? graph.m() : edges;
  const Edge* const edge = graph.edges().data();
  make_links(m);
  link_of_.resize(m), std::iota(link_of_.begin(), link_of_.end(), 0);

  // A vertex's entry in `next` is first its number of ports, and then the place of its next port.
  std::vector<int>& next = position_;
  next.assign(n, 0);
  for (int e = 0; e < edges; ++e) ++next[edge[e].u], ++next[edge[e].v];
  for (int e = edges; e < m; ++e) ++next[edge[e].u];
  constexpr int kMostSorted = 63;  // higher degrees are left in any order
  int start[kMostSorted + 2] = {};
  for (const int degree : next) ++start[std::min(degree, kMostSorted) + 1];
  std::partial_sum(std::begin(start), std::end(start), start);
  order_.resize(n), first_.resize(n + 1), first_[0] = 0;
  for (int v = 0; v < n; ++v) order_[start[std::min(next[v], kMostSorted)]++] = v;
  for (int i = 0, ports = 0; i < n; ++i) {
    first_[i + 1] = ports += std::exchange(next[order_[i]], ports);
  }

  ports_.resize(first_[n]), heads_.resize(first_[n]);
  for (int e = 0; e < m; ++e) {
    const auto [u, v] = edge[e];
    const Place forward = e * kLinkPlaces, weight = forward + kRowPlaces;
    const Place backward = weight + kRowPlaces;
    const int at_u = next[u]++;
    heads_[at_u] = e < edges ? v : n,
    ports_[at_u] = {e < edges ? backward : weight, weight, forward};
    if (e >= edges) continue;
    const int at_v = next[v]++;
    heads_[at_v] = u, ports_[at_v] = {forward, weight, backward};
  }
  point_view(edges, 0, true);
}

void MinSum::make_links(int count) {
  if (size_t(count) > std::numeric_limits<Place>::max() / kLinkPlaces) {
    throw std::length_error("too many edges for the min-sum sweeps");
  }
  links_.resize(count);
}

void MinSum::point_view(int edges, int degree, bool by_degree) {
  view_ = {int(order_.size()),
           edges,
           degree,
           links_.data(),
           ports_.data(),
           first_.data(),
           by_degree ? first_.data() + 1 : later_.data(),
           inputs_.data(),
           heads_.data(),
           order_.data(),
           by_degree};
}

// Each vertex in turn creates the links to its later neighbours, and the ports at both their ends.
// So when a vertex's turn comes, its ports to earlier vertices are already in place, at the front.
void MinSum::lay_ports(const Graph& graph, int edges) {
  const int n = graph.n();
  position_.resize(n), later_.resize(n), first_.assign(n + 1, 0), link_of_.resize(graph.m());
  for (int i = 0; i < n; ++i) {
    position_[order_[i]] = i;
    later_[i] = first_[i];
    first_[i + 1] = first_[i] + graph.degree(order_[i]);
  }
  ports_.resize(first_[n]), heads_.resize(first_[n]);
  int next_link = 0, next_loop = edges;
  for (int i = 0; i < n; ++i) {
    int own = later_[i];
    for (const Arc arc : graph.arcs(order_[i])) {
      const int j = position_[arc.head];
      if (j < i) continue;
      const int link = link_of_[arc.edge()] = j == i ? next_loop++ : next_link++;
      const Place forward = link * kLinkPlaces, weight = forward + kRowPlaces;
      const Place backward = weight + kRowPlaces;
      heads_[own] = j == i ? n : arc.head;
      ports_[own++] = {j == i ? weight : backward, weight, forward};
      if (j != i) heads_[later_[j]] = order_[i], ports_[later_[j]++] = {forward, weight, backward};
    }
  }
}

void MinSum::table_inputs(int degree, int edges) {
  inputs_.resize(2 * size_t(edges) * (degree - 1));
  for (const Port *ports = ports_.data(), *end = ports + ports_.size(); ports != end;
       ports += degree) {
    for (int k = 0; k < degree; ++k) {
      if (ports[k].in == ports[k].weight) continue;
      const size_t offer = ports[k].out / kLinkPlaces + (ports[k].out > ports[k].in) * edges;
      Place* inputs = &inputs_[offer * (degree - 1)];
      for (int other = 0; other < degree - 1; ++other) {
        inputs[other] = ports[other + (other >= k)].in;
      }
    }
  }
}

void MinSum::reset_fields() { RRG_DISPATCH(min_sum_reset)(view_); }

void MinSum::sweep(int times) {
  for (int i = 0; i < times; ++i) {
    RRG_DISPATCH(min_sum_sweep)(view_);
    if (view_.edges > 10'000) checkpoint();
  }
}

void MinSum::add_energy(LaneTotals& totals) const { RRG_DISPATCH(add_bethe_energy)(view_, totals); }

const std::vector<Row>& MinSum::potentials() {
  potentials_.resize(view_.n + 1);
  potentials_.back() = {};
  RRG_DISPATCH(min_sum_potentials)(view_, potentials_.data());
  const int passes = view_.edges > 8 * view_.n ? 3 : 8;  // each costs as much as half a sweep
  for (int i = 0; i < passes; ++i) {
    RRG_DISPATCH(centre_potentials)(view_, potentials_.data());
    if (view_.edges > 10'000) checkpoint();
  }
  return potentials_;
}

}  // namespace rrg
