// The ESP cores' Ticker, whose callback runs as a task of its own.
#pragma once

#include <functional>

#include "vfdsim_arduino.h"

class Ticker {
 public:
  Ticker() = default;
  Ticker(const Ticker&) = delete;
  ~Ticker() { detach(); }

  template <typename... Call>
  void attach(float seconds, Call... call) {
    start(static_cast<uint64_t>(seconds * 1e6), true, call...);
  }
  template <typename... Call>
  void attach_ms(uint64_t milliseconds, Call... call) {
    start(milliseconds * 1000, true, call...);
  }
  template <typename... Call>
  void attach_us(uint64_t microseconds, Call... call) {
    start(microseconds, true, call...);
  }
  template <typename... Call>
  void once(float seconds, Call... call) {
    start(static_cast<uint64_t>(seconds * 1e6), false, call...);
  }
  template <typename... Call>
  void once_ms(uint64_t milliseconds, Call... call) {
    start(milliseconds * 1000, false, call...);
  }
#define attach_scheduled attach
#define attach_ms_scheduled attach_ms
#define once_scheduled once
#define once_ms_scheduled once_ms
  void detach() { vfdsim_stop_timer(&state_->timer); }
  bool active() const { return state_->timer.is_armed; }

 private:
  struct State {
    vfdsim_timer timer;
    std::function<void()> callback;
  };

  template <typename Callback, typename... Arguments>
  void start(uint64_t microseconds, bool repeats, Callback callback, Arguments... arguments) {
    state_->callback = [=]() mutable { callback(arguments...); };
    state_->timer.argument = state_;
    // A copy, since the callback may attach another.
    state_->timer.run = [](void* state) { std::function(static_cast<State*>(state)->callback)(); };
    const int64_t span = vfdsim_span(microseconds, VFDSIM_US);
    vfdsim_start_timer(&state_->timer, span, repeats ? span : 0);
  }

  State* state_ = new State{};  // never freed, since its task outlives it
};
