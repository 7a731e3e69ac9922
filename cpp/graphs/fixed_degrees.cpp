#include "graphs/fixed_degrees.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "graphs/edge_set.hpp"
#include "graphs/pairing.hpp"
#include "graphs/swap_chain.hpp"
#include "runtime/progress.hpp"

namespace rrg {
namespace {

// The stubs of a Pairing, numbered vertex by vertex.
class ListedStubs {
 public:
  explicit ListedStubs(const std::vector<int>& degrees) : first_(degrees.size() + 1) {
    std::partial_sum(degrees.begin(), degrees.end(), first_.begin() + 1);
    owner_.resize(first_.back());
    paced_for(int(degrees.size()),
              [&](int v) { std::fill_n(owner_.data() + first(v), degree(v), v); });
  }

  int degree(int v) const { return first_[v + 1] - first_[v]; }
  int first(int v) const { return first_[v]; }
  int owner(int stub) const { return owner_[stub]; }

 private:
  std::vector<int> first_, owner_;
};

// One graph with these degrees, by the rule of Havel and Hakimi: join each vertex in turn to those
// that lack the most edges. Among equals it takes the last ones, so `lacking` stays in order.
std::vector<Edge> greedy_graph(Vertices vertices, std::vector<int> lacking) {
  std::vector<Edge> edges;
  Pacer pacer;
  for (int u = vertices.side() - 1; u >= 0; --u) {
    const int wanted = lacking[u];
    if (wanted == 0) continue;
    int* const first = lacking.data() + vertices.n - vertices.side();
    int* const end = lacking.data() + (vertices.bipartite ? vertices.n : u);
    const auto [equals, fewer] = std::equal_range(first, end, first[wanted - 1], std::greater());
    const auto join = [&](int* from, int* to) {
      for (; from != to; ++from) --*from, edges.push_back({u, int(from - lacking.data())});
    };
    join(first, equals);
    join(fewer - (wanted - (equals - first)), fewer);
    pacer.step(wanted);
  }
  return edges;
}

// The chain of swap_chain.hpp for any degrees. A step takes the same time however large they are.
// In a bipartite graph, the end u of each edge is on the first side.
class UnequalChain {
 public:
  UnequalChain(std::vector<Edge> edges, bool bipartite)
      : edges_(std::move(edges)), joined_(edges_.size()), bipartite_(bipartite) {
    paced_for(int(m()), [&](int e) { joined_.insert(edges_[e].u, edges_[e].v); });
  }

  int64_t m() const { return int64_t(edges_.size()); }
  std::vector<Edge> edges() && { return std::move(edges_); }

  // Returns whether the swap was made.
  bool step(Rng& rng) {
    pacer_.step();
    const uint32_t edge = rng.below(m()), arc = rng.below(2 * m());
    Edge &first = edges_[edge], &second = edges_[arc / 2];
    const bool turned = !bipartite_ && arc % 2;
    const auto [a, b] = first;
    const int c = turned ? second.v : second.u, d = turned ? second.u : second.v;
    if (a == d || c == b || joined_.contains(a, d) || joined_.contains(c, b)) return false;
    joined_.erase(a, b), joined_.erase(c, d);
    joined_.insert(a, d), joined_.insert(c, b);
    first = {a, d}, second = {c, b};
    return true;
  }

 private:
  std::vector<Edge> edges_;
  EdgeSet joined_;
  bool bipartite_;
  Pacer pacer_;
};

}  // namespace

// The k vertices of highest degree must find enough neighbours, and a vertex of degree d can serve
// min(d, k) of them. That is the test of Gale and Ryser for a bipartite graph. In any other, none
// of the k can serve itself, which gives that of Erdős and Gallai.
bool is_graphical(Vertices vertices, const std::vector<int>& degrees) {
  const int side = vertices.side();
  const int* others = degrees.data() + vertices.n - side;
  int64_t spare = 0;
  for (int k = 1, serving = side; k <= side; ++k) {
    if (!vertices.bipartite && degrees[k - 1] < k) break;  // the later tests follow from these
    while (serving > 0 && others[serving - 1] < k) --serving;
    spare += serving - degrees[k - 1] - !vertices.bipartite;
    if (spare < 0) return false;
  }
  return true;
}

std::vector<Edge> random_graph(Vertices vertices, std::vector<int> degrees, Rng& rng) {
  int64_t stubs = 0, squares = 0;
  for (const int64_t degree : degrees) stubs += degree, squares += degree * degree;
  if (stubs > vertices.pairs()) {
    // Draw the missing edges. Their degrees decrease if each side is numbered backwards.
    const int n = vertices.n, side = vertices.side();
    const auto mirror = [=](int v) { return (v < side ? side : n + side) - 1 - v; };
    std::vector<int> missing(n);
    for (int v = 0; v < n; ++v) missing[mirror(v)] = vertices.full_degree() - degrees[v];
    std::vector<Edge> absent = random_graph(vertices, std::move(missing), rng);
    for (Edge& edge : absent) edge = {mirror(edge.u), mirror(edge.v)};
    return vertices.complement(std::move(absent));
  }
  if (squares > kMaxExactDegree * stubs) return swapped_graph(vertices, std::move(degrees), rng);
  return Pairing(vertices, ListedStubs(degrees), int(stubs / 2)).draw(rng);
}

// Hubs make many swaps fail, so a first run measures how many steps m swaps take. The main run has
// a length that is fixed before it starts: stopping at a number of swaps would favour the graphs
// that allow many. Some degrees allow no swap at all, so the first run has a limit.
std::vector<Edge> swapped_graph(Vertices vertices, std::vector<int> degrees, Rng& rng,
                                double share) {
  constexpr int64_t kMostStepsPerSwap = 64;
  UnequalChain chain(greedy_graph(vertices, std::move(degrees)), vertices.bipartite);
  const int64_t m = chain.m();
  if (m == 0) return {};
  int64_t measured = 0;
  for (int64_t swaps = 0; swaps < m && measured < kMostStepsPerSwap * m; ++measured) {
    swaps += chain.step(rng);
  }
  const auto steps = int64_t(share * swaps_per_edge(m) * double(measured));
  Progress progress(steps);
  for (int64_t step = 1; step <= steps; ++step) {
    chain.step(rng);
    if (step % 4096 == 0) progress.advance(4096);
  }
  return std::move(chain).edges();
}

}  // namespace rrg
