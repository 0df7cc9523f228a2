#include "core/parallel.h"

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace {

// Loops follow each other closely, and waking a thread takes as long as a small one. So it polls for this long first.
constexpr std::chrono::microseconds kPolling(1500);

// The owner takes chunks like the others, and so never waits for a thread that the system has not yet run.
class KernelThreads {
 public:
  int allowed = 0;
  bool isRunning = false;

  ~KernelThreads() {
    {
      std::lock_guard lock(mutex_);
      isClosed_ = true;
    }
    wake_.notify_all();
    for (std::thread& thread : threads_) thread.join();
  }

  void run(int count, void (*task)(void*, int), void* context) {
    startThreads();
    task_ = task, context_ = context, active_ = allowed;
    front_ = 0, back_ = count, unfinished_ = count, unclaimed_ = count;
    if (sleepers_ > 0) {
      std::lock_guard lock(mutex_);
      wake_.notify_all();
    }
    isRunning = true;
    work(true);
    isRunning = false;
    while (unfinished_ > 0) std::this_thread::yield();
  }

 private:
  void startThreads() {
    try {
      while (int(threads_.size()) < allowed)
        threads_.emplace_back([this, number = int(threads_.size())] { serve(number); });
    } catch (const std::system_error&) {
      allowed = int(threads_.size());
    }
  }

  // A chunk that has been claimed keeps its loop from ending, so the task may be read only then. The owner works from
  // the front and the others from the back, so that from loop to loop a core finds the same rows in its cache.
  void work(bool isOwner) {
    for (int left = unclaimed_; left > 0;) {
      if (!unclaimed_.compare_exchange_weak(left, left - 1)) continue;
      task_(context_, isOwner ? front_++ : --back_);
      unfinished_--, left = unclaimed_;
    }
  }

  void serve(int number) {
    using Clock = std::chrono::steady_clock;
    const auto isWanted = [&] { return unclaimed_ > 0 && number < active_; };
    for (auto lastWork = Clock::now(); !isClosed_;) {
      if (isWanted()) {
        work(false);
      } else if (Clock::now() - lastWork < kPolling) {
        std::this_thread::yield();
        continue;
      } else {
        std::unique_lock lock(mutex_);
        sleepers_++;
        wake_.wait(lock, [&] { return isWanted() || isClosed_; });
        sleepers_--;
      }
      lastWork = Clock::now();
    }
  }

  void (*task_)(void*, int) = nullptr;
  void* context_ = nullptr;
  int front_ = 0;
  std::atomic<int> back_ = 0, unclaimed_ = 0, unfinished_ = 0, active_ = 0, sleepers_ = 0;
  std::atomic<bool> isClosed_ = false;
  std::mutex mutex_;
  std::condition_variable wake_;
  std::vector<std::thread> threads_;
};

KernelThreads& ownThreads() {
  static thread_local KernelThreads threads;
  return threads;
}

}  // namespace

void allowKernelThreads(int count) { ownThreads().allowed = count; }

void runChunks(int count, void (*task)(void*, int), void* context) {
  KernelThreads& threads = ownThreads();
  if (threads.allowed > 0 && count > 1 && !threads.isRunning) return threads.run(count, task, context);
  for (int chunk = 0; chunk < count; chunk++) task(context, chunk);
}
