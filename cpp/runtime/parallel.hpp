// Threads, and the means to stop them.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>

namespace rrg {

// While one lives, checkpoint() on its thread calls `poll` about twenty times a second.
// `poll` stops the work by throwing.
class Interruptible {
 public:
  explicit Interruptible(void (*poll)());
  ~Interruptible();
  Interruptible(const Interruptible&) = delete;

 private:
  void (*outer_)();
};

// Throws if the work is to stop. Costs a clock reading; call it every 0.01 to 100 ms of work.
void checkpoint();

// Calls body(task, worker) for each task in [0, tasks), with worker in [0, threads).
// The first exception stops the other workers at their next checkpoint and is rethrown.
void parallel_for(int64_t tasks, int threads, const std::function<void(int64_t, int)>& body);

// Calls `work`, on a thread of its own if it may need more stack than a thread is sure to have.
void with_stack(size_t bytes, const std::function<void()>& work);

}  // namespace rrg
