// A set of edges, which tells in constant time whether two vertices are joined.
#pragma once

#include <algorithm>

#include "graphs/graph.hpp"
#include "runtime/parallel.hpp"

namespace rrg {

// A hash table. An edge lies in the first free slot from its home slot on. Self-loops are not held.
class EdgeSet {
 public:
  explicit EdgeSet(size_t most_edges) {
    // An emptier table is quicker, for as long as it stays in the cache.
    const size_t wanted = std::max(2 * most_edges, std::min<size_t>(8 * most_edges, 1 << 15));
    while (size_t(1) << (64 - shift_) < wanted) --shift_;
    mask_ = ~uint64_t(0) >> shift_;
    slots_.reserve(mask_ + 1);
    in_chunks(mask_ + 1, [&](size_t, size_t end) { slots_.resize(end); });
  }

  bool contains(int u, int v) const { return slots_[find(key(u, v))] != kFree; }

  // Returns false if the edge was there already.
  bool insert(int u, int v) {
    uint64_t& slot = slots_[find(key(u, v))];
    return std::exchange(slot, key(u, v)) == kFree;
  }

  // The edge must be there. Later ones move back into the gap, unless that is before their home.
  void erase(int u, int v) {
    size_t gap = find(key(u, v));
    for (size_t at = next(gap); slots_[at] != kFree; at = next(at)) {
      if (((at - home(slots_[at])) & mask_) >= ((at - gap) & mask_)) {
        slots_[gap] = slots_[at], gap = at;
      }
    }
    slots_[gap] = kFree;
  }

 private:
  static constexpr uint64_t kFree = 0;

  static uint64_t key(int u, int v) { return uint64_t(std::min(u, v)) << 32 | std::max(u, v); }
  size_t home(uint64_t key) const { return key * 0x9e3779b97f4a7c15 >> shift_; }
  size_t next(size_t at) const { return (at + 1) & mask_; }

  // The slot that holds this key, or else the free one where it would go.
  size_t find(uint64_t key) const {
    size_t at = home(key);
    while (slots_[at] != kFree && slots_[at] != key) at = next(at);
    return at;
  }

  int shift_ = 63;
  size_t mask_;
  Buffer<uint64_t> slots_;
};

}  // namespace rrg
