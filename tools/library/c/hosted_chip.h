#pragma once

#include <optional>

#include "models/glass/history.h"
#include "testbenches/bench/bare_chip.h"
#include "tools/library/c/event_queue.h"
#include "tools/vfdsim/report/report.h"

namespace vfdsim {

/// A chip that another program drives pin by pin. vfdsim.h describes the calls, and all of them throw InputError.
class HostedChip {
 public:
  /// `name` stands in reports where a trace's would.
  HostedChip(const std::string& chip, const std::string& options, std::string name);
  HostedChip(const HostedChip&) = delete;
  HostedChip& operator=(const HostedChip&) = delete;

  const BusSpec& bus() const { return *pins_.bus; }
  int pin(std::string_view name) const;
  void check_pin(int pin) const {
    if (pin < 0 || pin >= pin_count_) refuse_pin(pin);
  }

  void set(Time time, int pin, Logic level);
  void sense(Time time, int pin, Logic wire);
  Logic get(Time time, int pin);
  /// What the chip will drive on a pin once its answer is valid.
  Logic coming_answer(int pin) const;
  /// Returns the next time at which the chip may act by itself.
  Time advance(Time time);
  void press(Time time, std::string_view key, bool down);
  void finish(Time time);

  Display display(Time time);
  std::string text(Time time);
  State state(Time time) { return settled(time).state(); }
  Report report(Time time);

  void listen();
  std::optional<HostEvent> take_event() { return events_.take(); }

 private:
  // These are apart so that a pin change need not make room for their messages.
  [[noreturn, gnu::noinline]] void refuse_pin(int pin) const;
  [[noreturn, gnu::noinline]] void refuse_time(Time time) const;

  void move_to(Time time);
  void move_to_change(Time time);
  BareChip& started();
  BareChip& settled(Time time);
  void take_instant();
  void check_open_drain();
  int answer_bit(int pin) const;
  Logic own_level(int pin);

  Plan plan_;
  std::string name_;
  const Interface& interface_;
  int pin_count_ = static_cast<int>(interface_.bus.pins.size());
  TraceFacts facts_;
  PinAssignment pins_;  // a pin has a channel once it has been set
  int reset_pin_;       // or -1
  int open_drain_pin_;  // DOUT, where the host's level on it is no captured answer; or -1
  EventQueue events_{plan_};
  std::optional<BareChip> chip_;  // from the first instant, which is the origin of its scan
  std::optional<DisplayHistory> history_;

  Time now_ = kNever;
  PinLevels levels_ = PinLevels::all_unknown();  // the host's
  std::uint32_t sensed_pins_ = 0;
  std::optional<std::uint64_t> clashing_transfer_;
  std::uint64_t keys_down_ = 0;
  std::uint64_t switches_down_ = 0;
  bool has_open_instant_ = false;
  bool is_listening_ = false;
  bool has_finished_ = false;
};

}  // namespace vfdsim
