#include "runtime/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <vector>

namespace rrg {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kPollInterval{50};

struct Stopped {};

thread_local void (*poll_hook)() = nullptr;
thread_local Clock::time_point next_poll;
thread_local const std::atomic<bool>* stop_flag = nullptr;

}  // namespace

Interruptible::Interruptible(void (*poll)()) : outer_(poll_hook) {
  poll_hook = poll;
  next_poll = Clock::now() + kPollInterval;
}

Interruptible::~Interruptible() { poll_hook = outer_; }

void checkpoint() {
  if (stop_flag && stop_flag->load(std::memory_order_relaxed)) throw Stopped{};
  if (poll_hook && Clock::now() >= next_poll) {
    next_poll = Clock::now() + kPollInterval;
    poll_hook();
  }
}

void parallel_for(int64_t tasks, int threads, const std::function<void(int64_t, int)>& body) {
  std::atomic<int64_t> next{0};
  const auto drain = [&](int worker) {
    for (int64_t task; (task = next++) < tasks;) {
      checkpoint();
      body(task, worker);
    }
  };
  if (threads <= 1 || tasks <= 1) return drain(0);

  std::atomic<bool> stop{false};
  std::vector<std::future<void>> workers;  // their destructors join the threads
  try {
    for (int worker = 0; worker < std::min<int64_t>(threads, tasks); ++worker) {
      workers.push_back(std::async(std::launch::async, [&, worker] {
        stop_flag = &stop;
        try {
          drain(worker);
        } catch (const Stopped&) {
        } catch (...) {
          stop = true;
          throw;
        }
      }));
    }
    for (auto& worker : workers) {
      while (worker.wait_for(kPollInterval) != std::future_status::ready) checkpoint();
      worker.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
}

}  // namespace rrg
