#include "runtime/parallel.hpp"

#include <pthread.h>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <exception>
#include <future>
#include <new>
#include <vector>

namespace rrg {
namespace {

using Clock = std::chrono::steady_clock;
constexpr std::chrono::milliseconds kPollInterval{50};

constexpr auto kReady = std::future_status::ready;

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
  std::atomic<bool> stop{false};
  const auto drain = [&](int worker) {
    for (int64_t task; !stop && (task = next++) < tasks;) {
      checkpoint();
      body(task, worker);
    }
  };
  if (threads <= 1 || tasks <= 1) return drain(0);

  std::vector<std::future<void>> workers;  // their destructors join the threads
  try {
    for (int worker = 1; worker < std::min<int64_t>(threads, tasks); ++worker) {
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
    drain(0);  // the caller works too, so that a short loop does not wait for a thread to wake
    for (auto& worker : workers) {
      const auto patience = Clock::now() + std::chrono::microseconds(300);  // cheaper than sleep
      while (Clock::now() < patience && worker.wait_for(Clock::duration{}) != kReady) {
      }
      while (worker.wait_for(kPollInterval) != kReady) checkpoint();
      worker.get();
    }
  } catch (...) {
    stop = true;
    throw;
  }
}

void with_stack(size_t bytes, const std::function<void()>& work) {
  constexpr size_t kSure = 4 << 20;
  if (bytes <= kSure) return work();

  std::atomic<bool> stop{false};
  std::packaged_task<void()> task([&] {
    stop_flag = &stop;
    work();
  });
  std::future<void> done = task.get_future();
  const auto start = [](void* argument) -> void* {
    (*static_cast<std::packaged_task<void()>*>(argument))();
    return nullptr;
  };
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, (bytes / kSure + 2) * kSure);
  const int failure = pthread_create(&thread, &attributes, start, &task);
  pthread_attr_destroy(&attributes);
  if (failure) throw std::bad_alloc();
  try {
    while (done.wait_for(kPollInterval) != kReady) checkpoint();
  } catch (...) {
    stop = true;
    pthread_join(thread, nullptr);
    throw;
  }
  pthread_join(thread, nullptr);
  done.get();
}

}  // namespace rrg
