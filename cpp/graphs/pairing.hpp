// An exactly uniform simple graph with given degrees, by rejection.
#pragma once

#include <vector>

#include "graphs/vertices.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

// The attempts that a pairing needs grow about as exp(ν/2 + ν²/4), where ν + 1 is the mean degree
// at the end of a random edge. Up to this degree there are a few hundred, most of them short.
constexpr int kMaxExactDegree = 5;

// Gives each vertex one stub (half edge) for each unit of its degree, pairs all stubs at random,
// and starts afresh at the first self-loop or double edge. Every simple graph arises from Π d!
// pairings, so the survivors are exactly uniform. The vertices pair their stubs in turn, so a
// double edge can only repeat an edge that the current vertex has just made.
//
// `Stubs` numbers the stubs: vertex v has degree(v) of them from first(v) on, and owner(stub) is v.
template <class Stubs>
class Pairing {
 public:
  Pairing(Vertices vertices, Stubs stubs, int edge_count)
      : vertices_(vertices), stubs_(std::move(stubs)), edges_(edge_count) {
    const auto [n, bipartite] = vertices;
    pool_.reserve(size_t(edge_count) * (bipartite ? 1 : 2));
    if (!bipartite) place_.resize(stubs_.first(n));
    Pacer pacer;
    for (int v = bipartite ? n / 2 : 0; v < n; ++v, pacer.step()) {
      for (int k = 0; k < stubs_.degree(v); ++k) {
        if (!bipartite) place_[stubs_.first(v) + k] = int(pool_.size());
        pool_.push_back(stubs_.first(v) + k);
      }
    }
  }

  // Returns the edges (u, v) with u < v, in order of u. Some simple graph must have the degrees.
  std::vector<Edge> draw(Rng& rng) {
    for (int64_t work = 0; !(vertices_.bipartite ? attempt<true>(rng) : attempt<false>(rng));) {
      if ((work += int64_t(pool_.size())) > 1 << 20) checkpoint(), work = 0;
    }
    return std::move(edges_);
  }

 private:
  // pool_[0, unpaired) holds the unpaired stubs, and place_ says where each stub is in pool_. The
  // order of the pool does not matter, so a new attempt need not restore it.
  template <bool Bipartite>
  bool attempt(Rng& rng) {
    int unpaired = int(pool_.size());
    const auto take = [&](int at) {
      const int stub = pool_[at], last = pool_[--unpaired];
      pool_[at] = last, pool_[unpaired] = stub;
      if (!Bipartite) place_[last] = at, place_[stub] = unpaired;
      return stub;
    };
    Edge* next = edges_.data();
    for (int u = 0, side = vertices_.side(); u < side; ++u) {
      if (u % (1 << 16) == (1 << 16) - 1) checkpoint();
      const Edge* own = next;
      for (int stub = stubs_.first(u), end = stub + stubs_.degree(u); stub < end; ++stub) {
        if (!Bipartite) {
          if (place_[stub] >= unpaired) continue;
          take(place_[stub]);
        }
        const int v = stubs_.owner(take(rng.below(unpaired)));
        if (v == u) return false;
        for (const Edge* e = own; e != next; ++e) {
          if (e->v == v) return false;
        }
        *next++ = {u, v};
      }
    }
    return true;
  }

  Vertices vertices_;
  Stubs stubs_;
  std::vector<Edge> edges_;
  std::vector<int> pool_, place_;
};

}  // namespace rrg
