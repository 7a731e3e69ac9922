// The priority queue of the searches: a binary min-heap on time, sifted without branches.
#pragma once

#include <cstddef>
#include <vector>

namespace rrg {

struct Event {
  double time;
  int vertex, edge;
};

class EventQueue {
 public:
  bool empty() const { return size_ == 0; }
  const Event& top() const { return heap_[1]; }
  void clear() { size_ = 0; }

  void push(Event event) {
    if (++size_ + 1 >= heap_.size()) heap_.resize(2 * size_ + 64);
    sift_up(size_, event);
  }

  // Moves the hole down to a leaf, where the last event most likely belongs.
  Event pop() {
    const Event first = heap_[1], last = heap_[size_--];
    size_t hole = 1;
    for (size_t child = 2; child <= size_; child = 2 * hole) {
      child += (child < size_) & (heap_[child + 1].time < heap_[child].time);
      heap_[hole] = heap_[child];
      hole = child;
    }
    sift_up(hole, last);
    return first;
  }

 private:
  void sift_up(size_t hole, Event event) {
    for (; hole > 1 && event.time < heap_[hole / 2].time; hole /= 2) heap_[hole] = heap_[hole / 2];
    heap_[hole] = event;
  }

  std::vector<Event> heap_;  // from index 1
  size_t size_ = 0;
};

}  // namespace rrg
