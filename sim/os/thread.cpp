#include "sim/os/thread.h"

#include <algorithm>
#include <condition_variable>
#include <mutex>
#include <thread>

namespace vfdsim {
namespace {

struct Cancelled : std::exception {};

thread_local std::stop_token cancellation;

/// Returns a thread that is not joinable if the system refuses to start one.
std::jthread try_to_start(std::function<void()> work) {
  try {
    return std::jthread([work = std::move(work)](std::stop_token stop) {
      cancellation = std::move(stop);
      work();
    });
  } catch (const std::system_error&) {
    return {};
  }
}

}  // namespace

struct WorkAhead::State {
  void fill_all() {
    // One slot is the one that the caller holds.
    const auto has_room = [&] { return filled - taken < slots - 1; };
    while (fill(filled % slots)) {
      std::unique_lock lock(mutex);
      ++filled;
      changed.notify_all();
      if (!changed.wait(lock, cancellation, has_room)) return;
    }
  }

  std::size_t slots;
  std::function<bool(std::size_t)> fill;
  std::mutex mutex;
  std::condition_variable_any changed;
  std::size_t filled = 0;
  std::size_t taken = 0;
  bool finished = false;
  std::exception_ptr error;
  std::jthread thread;
};

WorkAhead::WorkAhead(std::size_t slots, std::function<bool(std::size_t)> fill)
    : state_(new State{slots, std::move(fill)}) {
  state_->thread = try_to_start([&state = *state_] {
    try {
      state.fill_all();
    } catch (...) {
      state.error = std::current_exception();
    }
    const std::scoped_lock lock(state.mutex);
    state.finished = true;
    state.changed.notify_all();
  });
}

WorkAhead::~WorkAhead() = default;

std::optional<std::size_t> WorkAhead::next() {
  State& state = *state_;
  if (!state.thread.joinable()) return state.fill(0) ? std::optional<std::size_t>(0) : std::nullopt;
  std::unique_lock lock(state.mutex);
  state.changed.wait(lock, [&] { return state.taken < state.filled || state.finished; });
  if (state.taken == state.filled) {
    if (state.error) std::rethrow_exception(state.error);
    return std::nullopt;
  }
  state.changed.notify_all();
  return state.taken++ % state.slots;
}

void throw_if_cancelled() {
  if (cancellation.stop_requested()) throw Cancelled();
}

std::shared_ptr<void> repeat_in_background(std::chrono::milliseconds period, std::function<void()> tick) {
  return std::make_shared<std::jthread>(try_to_start([period, tick = std::move(tick)] {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any never;
    while (!never.wait_for(lock, cancellation, period, [] { return cancellation.stop_requested(); })) tick();
  }));
}

std::size_t processor_count() { return std::max(1U, std::thread::hardware_concurrency()); }

}  // namespace vfdsim
