// The ESP cores' Ticker, whose callbacks all run in the system's task.
#pragma once

#include <functional>
#include <utility>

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
  /// An ESP8266 runs a scheduled callback outside the system's task, so that it may wait.
  Ticker& scheduled() { return next_context_ = VFDSIM_IN_TIMER_TASK, *this; }
#define attach_scheduled scheduled().attach
#define attach_ms_scheduled scheduled().attach_ms
#define once_scheduled scheduled().once
#define once_ms_scheduled scheduled().once_ms
  void detach() { vfdsim_stop_timer(&state_->timer); }
  bool active() const { return state_->timer.is_armed; }

 private:
  struct State {
    vfdsim_timer timer;
    std::function<void()> callback;
  };

  template <typename Callback, typename... Arguments>
  void start(uint64_t microseconds, bool repeats, Callback callback, Arguments... arguments) {
    detach();
    state_->timer.context = std::exchange(next_context_, VFDSIM_IN_SYSTEM_TASK);
    state_->callback = [=]() mutable { callback(arguments...); };
    state_->timer.argument = state_;
    // This runs a copy, since the callback may attach another.
    state_->timer.run = [](void* state) { std::function(static_cast<State*>(state)->callback)(); };
    const int64_t span = vfdsim_span(microseconds, VFDSIM_US);
    vfdsim_start_timer(&state_->timer, span, repeats ? span : 0);
  }

  State* state_ = new State{};  // never freed, since a callback may destroy its own Ticker
  vfdsim_context next_context_ = VFDSIM_IN_SYSTEM_TASK;
};
