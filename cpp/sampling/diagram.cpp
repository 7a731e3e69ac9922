#include "sampling/diagram.hpp"

#include <algorithm>
#include <stdexcept>

namespace rrg {
namespace {

constexpr uint64_t only(int vertex) { return uint64_t{1} << vertex; }
int first_of(uint64_t set) { return __builtin_ctzll(set); }

// Calls f(vertex) for each member of a set.
template <class F>
void for_each_of(uint64_t set, F f) {
  for (; set; set &= set - 1) f(first_of(set));
}

// The first row of the costs is never written, and is dearer than any path. The states with even
// and with odd numbers of pairs take the later rows by turns, so that the rows stay in the cache.
constexpr uint32_t kUnreached = 0;
uint32_t row_of(int pairs, size_t state) { return uint32_t(1 + 2 * state + pairs % 2); }

constexpr int kHashBits = 13;

}  // namespace

void Diagram::build(const MinSumView& view) {
  n_ = view.n;
  if (n_ > kMostDiagramVertices || n_ % 2) {
    throw std::invalid_argument("a diagram needs an even number of vertices, and 64 at most");
  }
  dropped_bits_ = 0;
  while (n_ / 2 * (kLimit >> dropped_bits_) > INT16_MAX) ++dropped_bits_;
  put_in_order(view);
  found_at_.resize(1 << kHashBits);
  if (earlier_.empty()) earlier_.resize(1);
  earlier_[0] = {0, 1}, step_count_ = 0;
  size_t states = 1, most = 1;
  for (int pairs = 0; pairs < n_ / 2; ++pairs) {
    states = add_pair(pairs, states), most = std::max(most, states);
  }
  matchings_ = states ? earlier_[0].paths : 0;
  if (costs_.size() <= row_of(1, most)) costs_.resize(row_of(1, most) + 1);
  std::fill_n(costs_[kUnreached].lane, kLanes, INT16_MAX);
}

// The states differ only on the border: among the neighbours of the vertices that have had their
// turn. So the next vertex is the one that adds the fewest to the border. Among equals, it is the
// one whose additions will themselves add the fewest.
void Diagram::put_in_order(const MinSumView& view) {
  Set next_to[kMostDiagramVertices] = {};
  int position[kMostDiagramVertices];
  // Until a vertex is reached, N plus its neighbours that are not reached either. Then 0 or less.
  int price[kMostDiagramVertices] = {};
  for (int v = 0; v < n_; ++v) position[view.vertex_at[v]] = v;
  const auto far_end = [&](int port) { return position[view.heads[port]]; };
  for (int v = 0; v < n_; ++v) {
    for (int k = view.first[v]; k < view.first[v + 1]; ++k) next_to[v] |= only(far_end(k));
    price[v] = n_ + view.first[v + 1] - view.first[v];
  }
  int turn[kMostDiagramVertices];
  Set done = 0, reached = 0;
  for (int i = 0; i < n_; ++i) {
    int best = INT32_MAX;
    for_each_of(reached == done ? only(first_of(~done)) : reached & ~done, [&](int v) {
      int sum = 0;
      for_each_of(next_to[v], [&](int u) { sum += std::max(price[u], 0); });
      best = std::min(best, sum * kMostDiagramVertices + v);
    });
    const int v = best % kMostDiagramVertices;
    for_each_of((next_to[v] | only(v)) & ~reached, [&](int u) {
      price[u] = 0;
      for_each_of(next_to[u], [&](int neighbour) { --price[neighbour]; });
    });
    turn[v] = i, done |= only(v), reached |= next_to[v] | only(v);
  }
  for (int v = 0; v < n_; ++v) {
    neighbours_[turn[v]] = 0;
    for (int port = view.first[v]; port < view.first[v + 1]; ++port) {
      neighbours_[turn[v]] |= only(turn[far_end(port)]);
      weight_[turn[v]][turn[far_end(port)]] = view.ports[port].weight;
    }
  }
}

// Takes the first `states` of earlier_, which hold so many `pairs`, one step on. Returns how many
// states that gives, and leaves them in earlier_.
//
// found_at_ is a hash table that holds one guess for each key, and is never cleared. A wrong guess
// only means that a state is listed twice, which takes time but changes no shortest path.
size_t Diagram::add_pair(int pairs, size_t states) {
  const size_t room = states * n_;
  if (later_.size() <= room) later_.resize(room + 1);
  if (steps_.size() < step_count_ + room) steps_.resize(step_count_ + room);
  State* const later = later_.data();
  DiagramStep* step = steps_.data() + step_count_;
  uint32_t count = 0;
  for (size_t from = 0; from < states; ++from) {
    const State state = earlier_[from];
    const int v = first_of(~state.covered);
    for_each_of(neighbours_[v] & ~state.covered, [&](int u) {
      const Set covered = state.covered | only(v) | only(u);
      uint32_t& guess = found_at_[covered * 0x9e3779b97f4a7c15 >> (64 - kHashBits)];
      later[count] = {covered, 0};
      const uint32_t listed = std::min(guess, count);
      const uint32_t to = guess = later[listed].covered == covered ? listed : count;
      later[to].paths += state.paths;
      const uint32_t row = row_of(pairs + 1, to);
      *step++ = {row_of(pairs, from), row, to == count ? kUnreached : row, weight_[v][u]};
      count += to == count;
    });
  }
  step_count_ = step - steps_.data();
  earlier_.swap(later_);
  return count;
}

// Two neighbours of a vertex close a triangle if they are joined, and a 4-cycle with each further
// neighbour that they share. A cycle is thus found once from each of its vertices.
std::array<double, kDiagramControls> Diagram::controls() const {
  int triangles = 0, squares = 0;
  for (int v = 0; v < n_; ++v) {
    for_each_of(neighbours_[v], [&](int a) {
      for_each_of(neighbours_[v] & (only(a) - 1), [&](int b) {
        triangles += neighbours_[a] >> b & 1;
        squares += __builtin_popcountll(neighbours_[a] & neighbours_[b]) - 1;
      });
    });
  }
  return {triangles / 3.0, squares / 4.0, matchings_};
}

void Diagram::add_optimum(const MinSumView& view, LaneTotals& totals) {
  if (matchings_ == 0) {
    for (auto& sums : totals.sum) {
      for (int64_t& sum : sums) sum += n_ / 2 * (kUnit / 2);
    }
    return;
  }
  costs_[row_of(0, 0)] = {};
  RRG_DISPATCH(add_shortest_path)
  (view, steps_.data(), step_count_, dropped_bits_, costs_.data(), totals);
}

}  // namespace rrg
