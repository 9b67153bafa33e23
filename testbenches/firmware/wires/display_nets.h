#pragma once

#include <deque>

#include "testbenches/bench/bare_chip.h"
#include "testbenches/firmware/wires/connections.h"
#include "testbenches/firmware/wires/edge_log.h"
#include "testbenches/firmware/wires/race_watch.h"

namespace vfdsim {

/// The wires between an MCU and one display. It resolves each from the MCU's drive, the chip's answer and the
/// resistors, and watches how answers are read.
///
/// The firmware runs ahead of the chip that is judged, so a chip that can be read has a second copy here, to answer.
class DisplayNets {
 public:
  /// With `seeks_answer_pin`, the chip answers on the pin that the firmware turns out to read.
  DisplayNets(Connections connections, const Pinout& mcu, const BenchSetup& setup, bool seeks_answer_pin);

  void take(const PinEvent& event);
  /// The pin is not the reset after all, which stays high from now on.
  void release_reset(int pin);
  /// The levels on the chip's pins before `time`, as far as they have not been taken yet.
  std::vector<Instant> take_instants_before(Time time);

  /// Firmware reads a pin, which may be the one that carries the answer. `may_be_a_button` if it reads it at other
  /// times too.
  void offer_answer_pin(int pin, bool may_be_a_button);
  bool is_wired(int pin) const { return wire_of_[pin] >= 0; }
  bool carries_answer(int pin) const { return wire_of_[pin] >= 0 && connections_.wires[wire_of_[pin]].answer >= 0; }
  /// The level that the firmware reads on a pin, as for Surroundings::level_before.
  std::optional<bool> sample(int pin, Time time, Site site);
  /// Reports a read that came too early, since no later read of the same bit can now follow.
  void close_sampling();

  /// Null for a chip that cannot be read.
  BareChip* answering_chip() const { return chip_.get(); }
  /// The MCU's pin on the chip's pin with this role, or -1.
  int mcu_pin(PinRole role) const;
  bool was_read() const { return was_read_; }
  bool is_selected() const { return selected_; }
  /// Whether a serial frame is open and has been clocked.
  bool is_in_frame() const { return clocks_in_frame_ > 0; }
  /// The chip's required pins that have never been both low and high, as "CLK (PB1)".
  std::vector<std::string> idle_pins() const;
  const PinAssignment& assignment() const { return connections_.assignment; }
  /// With the pin that carries the answer, if the chip was read.
  std::string map_in_use() const;
  const FirmwareFindings& own_findings() const { return findings_; }
  /// The first stretches of traffic that a fault of this rule spoiled, where it spoiled only some.
  std::vector<Span> spoiled_by(std::string_view rule) const;
  EdgeLog& edges() { return edges_; }
  const EdgeLog& edges() const { return edges_; }

 private:
  struct Answers {
    Time since;
    PinLevels levels;
  };

  struct EarlyRead {
    Time time;
    int pin;
    Site site;
  };

  /// The answering chip takes all that has happened, and gives the answers that are due by `time`.
  void advance_to(Time time);
  void drive_chip(Time time);
  void follow_edge(const Connections::Wire& wire, const PinEvent& event);
  void check_data_is_driven(const PinEvent& event);
  void check_answer_wire(const PinEvent& event);
  Logic resistor_on(const Connections::Wire& wire) const;

  Connections connections_;
  const Pinout& mcu_;
  const BusSpec& bus_;
  PinLevels pulls_;
  std::string_view answer_name_;
  std::unique_ptr<BareChip> chip_;  // null for one that cannot be read
  bool seeks_answer_pin_;
  FirmwareFindings findings_;
  EdgeLog edges_;
  RaceWatch races_;

  std::vector<int> wire_of_;           // by MCU pin, or -1
  std::vector<Drive> drives_;          // by wire
  std::vector<unsigned> drives_seen_;  // by wire, a bit for each Drive
  std::vector<Instant> instants_;      // not yet taken
  Instant latest_{kNever, {}, false};
  bool chip_has_latest_ = true;
  std::deque<Answers> answers_{{kNever, ReadDriver::kReleased}};

  std::optional<EarlyRead> early_read_;
  std::optional<PinEvent> unheard_answer_;  // the first clock of this frame at which DOUT was low and reached no pin
  std::map<int, int> reads_in_frame_;       // by pin
  Site frame_site_ = kNoSite;
  int clocks_in_frame_ = 0;
  int clocks_while_input_ = 0;
  int clocks_held_low_ = 0;  // of the chip's answer
  std::vector<Span> sent_while_input_;
  bool selected_ = false;
  bool frame_is_reported_ = false;
  bool was_read_ = false;
};

}  // namespace vfdsim
