// Work on a second thread. If the system has no threads, the caller's does the work, with the same results.
#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <optional>

namespace vfdsim {

/// Fills a ring of the caller's slots ahead of their use, or each one on demand where there is no second thread.
class WorkAhead {
 public:
  /// `fill` returns false at the end, having filled nothing.
  WorkAhead(std::size_t slots, std::function<bool(std::size_t slot)> fill);
  ~WorkAhead();

  /// Returns the next slot, which the caller may use until the next call; nothing at the end. Throws what `fill` threw.
  std::optional<std::size_t> next();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// Code inside a `fill` calls this now and then. It throws once the WorkAhead is being destroyed.
void throw_if_cancelled();

/// Calls `tick` once a period until the result is dropped, or never where there is no second thread.
std::shared_ptr<void> repeat_in_background(std::chrono::milliseconds period, std::function<void()> tick);

void pause_until(std::chrono::steady_clock::time_point time);
/// At least 1.
std::size_t processor_count();

}  // namespace vfdsim
