// Lets a reading thread be called off from however deep inside a reader it is.
#pragma once

#include <atomic>
#include <exception>

namespace vfdsim {

struct ReadingCancelled : std::exception {};

/// A thread that can be called off points this at its flag.
inline thread_local const std::atomic<bool>* reading_cancel_flag = nullptr;

inline void throw_if_cancelled() {
  if (reading_cancel_flag != nullptr && reading_cancel_flag->load(std::memory_order_relaxed)) throw ReadingCancelled();
}

}  // namespace vfdsim
