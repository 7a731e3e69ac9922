// The priority queue of the two searches, fractional.hpp and blossom.hpp.
//
// A search moves potentials at constant rates, and its "time" measures how far they have moved. An
// event is a time at which the search must act, most often because an edge turns tight.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "runtime/parallel.hpp"

namespace rrg {

// The edge from u to v is due to turn tight at `time`.
//
// To scan a vertex is to queue events for its edges. The scans are numbered, and an event carries
// the number of its scan as a `stamp`. A later scan of u or v makes the event dead: it stays in the
// queue, and is dropped when it comes up. So an edge has at most one live event.
template <class Real>
struct Event {
  Real time;
  int u, v, edge;
  uint32_t stamp;
};

// Most events are either due at once, or die before their time comes, so it would be a waste to
// sort them all. Only those up to a near time, the horizon, are kept in order. The later ones lie
// unsorted in the buckets of a radix heap: bucket b holds the times whose highest bit that differs
// from the horizon is bit b.
//
// The order in which events of equal time come out decides between tied optima, and with that the
// last bits of the samplers' results. A change of that order needs new stream versions.
template <class Real>
class EventQueue {
 public:
  static constexpr size_t kPage = 128;

  Real now() const { return now_; }
  void advance(Real time) { now_ = std::max(now_, time); }

  // An upper bound on the number of events held, dead or alive.
  size_t size() const { return due_.size() + heap_.size() + in_buckets_; }

  // `now` must not be negative.
  void clear(Real now) {
    while (filled_) empty_bucket(__builtin_ctzll(filled_), [](const Event<Real>&) {});
    due_.clear(), heap_.resize(1);
    next_due_ = 0, now_ = now, horizon_ = bits(now);
  }

  void push(const Event<Real>& event) {
    if (event.time > now_) {
      bits(event.time) > horizon_ ? push_bucket(event) : push_heap(event);
    } else {
      due_.push_back(event);
    }
  }

  // Finds the next event for which live(event) holds, if there is one, and drops those before it.
  // Up to kPage events that will soon come up are first shown to preview(first, last).
  template <class Live, class Preview>
  bool pop(Event<Real>& event, Live live, Preview preview) {
    do {
      pacer_.step();
      if (next_due_ < due_.size()) {
        if (next_due_ % 16 == 0) {
          preview(&due_[next_due_], due_.data() + std::min(due_.size(), next_due_ + 16));
        }
        event = due_[next_due_++];
        continue;
      }
      due_.clear(), next_due_ = 0;
      while (heap_.size() == 1) {
        if (!filled_) return false;
        move_horizon(live, preview);
      }
      event = pop_heap();
    } while (!live(event));
    return true;
  }

 private:
  // The buckets keep their events on pages of up to kPage, which they pass on to one another. So no
  // event is copied when a bucket grows, and a page is often still in the cache when it is reused.
  using Page = std::vector<Event<Real>>;
  struct Bucket {
    Page last;
    std::vector<Page> full_pages;
    uint64_t earliest = UINT64_MAX;  // the bits of its least time
  };

  // Positive doubles are ordered as their bits are.
  static uint64_t bits(Real time) {
    const double value = double(time);
    uint64_t word;
    std::memcpy(&word, &value, sizeof word);
    return word;
  }

  void push_bucket(const Event<Real>& event) {
    const int bit = 63 - __builtin_clzll(bits(event.time) ^ horizon_);
    Bucket& bucket = buckets_[bit];
    if (bucket.last.size() == kPage) turn_page(bucket);
    bucket.last.push_back(event), filled_ |= uint64_t(1) << bit, ++in_buckets_;
    bucket.earliest = std::min(bucket.earliest, bits(event.time));
  }

  [[gnu::noinline]] void turn_page(Bucket& bucket) {
    if (spare_pages_.empty()) spare_pages_.emplace_back().reserve(kPage);
    bucket.full_pages.push_back(std::exchange(bucket.last, std::move(spare_pages_.back())));
    spare_pages_.pop_back();
  }

  // Empties the earliest bucket. If it has one page, the horizon moves past all its events, and
  // they join the heap. Otherwise it moves to the earliest, and the rest go to lower buckets.
  template <class Live, class Preview>
  void move_horizon(Live live, Preview preview) {
    const int bit = __builtin_ctzll(filled_);
    const Bucket& bucket = buckets_[bit];
    const bool few = bucket.full_pages.empty();
    horizon_ = few ? horizon_ | ((uint64_t(2) << bit) - 1) : bucket.earliest;
    if (few) preview(bucket.last.data(), bucket.last.data() + bucket.last.size());
    empty_bucket(bit, [&](const Event<Real>& event) {
      if (bits(event.time) > horizon_) {
        push_bucket(event);
      } else if (live(event)) {
        push_heap(event);
      }
    });
  }

  // Hands each event to take(event), which may push it to another bucket.
  template <class Take>
  void empty_bucket(int bit, Take take) {
    Bucket& bucket = buckets_[bit];
    const auto take_all = [&](Page& page) {
      for (const Event<Real>& event : page) take(event);
      in_buckets_ -= page.size(), pacer_.step(int(page.size())), page.clear();
    };
    for (Page& page : bucket.full_pages) take_all(page), spare_pages_.push_back(std::move(page));
    take_all(bucket.last);
    bucket.full_pages.clear(), bucket.earliest = UINT64_MAX;
    filled_ &= ~(uint64_t(1) << bit);
  }

  void push_heap(const Event<Real>& event) {
    heap_.push_back(event);
    sift_up(heap_.size() - 1, event);
  }

  // The gap that the first event leaves is moved down to a leaf, and filled with the heap's last
  // event, which most likely belongs that low.
  Event<Real> pop_heap() {
    const Event<Real> first = heap_[1], last = heap_.back();
    const size_t size = heap_.size() - 2;
    size_t hole = 1;
    for (size_t child = 2; child <= size; child = 2 * hole) {
      child += heap_[child + 1].time < heap_[child].time;
      heap_[hole] = heap_[child];
      hole = child;
    }
    sift_up(hole, last);
    heap_.pop_back();
    return first;
  }

  void sift_up(size_t hole, const Event<Real>& event) {
    for (; hole > 1 && event.time < heap_[hole / 2].time; hole /= 2) heap_[hole] = heap_[hole / 2];
    heap_[hole] = event;
  }

  Real now_ = 0;
  std::vector<Event<Real>> due_;  // up to now_: first in, first out
  size_t next_due_ = 0;
  uint64_t horizon_ = 0;
  std::vector<Event<Real>> heap_{1};  // up to horizon_: a binary heap from index 1
  std::array<Bucket, 63> buckets_;
  std::vector<Page> spare_pages_;
  uint64_t filled_ = 0;  // a bit for each bucket that is not empty
  size_t in_buckets_ = 0;
  Pacer pacer_;
};

}  // namespace rrg
