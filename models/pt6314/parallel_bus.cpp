#include "models/pt6314/parallel_bus.h"

#include <fmt/core.h>

#include "models/pt6314/spec.h"
#include "sim/check/common_rules.h"

namespace vfdsim::pt6314 {
namespace {

constexpr StrobeRules kM68Rules{kTCYCE, kPWEH, kPWEH, kPWEL, kPWEL, kTAS, kTAH, kM68TDS, kM68TDH};
constexpr StrobeRules kI80Rules{kTCYC8, kTCCLW, kTCCLR, kTCCHW, kTCCHR, kTRS8, kTRH8, kTDS8, kTDH8};

constexpr std::uint64_t mask_of(int first_pin, int count = 1) { return low_bits(2 * count) << (2 * first_pin); }

Dots data_on(PinLevels pins) {
  Dots data;
  for (int bit = 0; bit < 8; ++bit) {
    const Logic level = pins[kDb0 + bit];
    data.lit |= std::uint64_t{level == Logic::kHigh} << bit;
    data.unknown |= std::uint64_t{!is_driven(level)} << bit;
  }
  return data;
}

std::string name_undriven_data(Dots data) {
  if (data.unknown == 0x0F) {
    return "bits 0 to 3 are at z or x as a byte is written. The chip starts in 8-bit mode, so unused DB0 to DB3 must "
           "be "
           "tied (use --pull down, or --map DB0=none,DB1=none,DB2=none,DB3=none)";
  }
  return fmt::format("bit {} is at z or x as a byte is written", std::countr_zero(data.unknown));
}

}  // namespace

ParallelController::ParallelController(const Interface& interface, std::int64_t fosc, const Straps& straps,
                                       const Font& font)
    : Controller(interface, fosc, straps, font),
      is_i80_(interface.bus.name == "i80"),
      address_pin_mask_(is_i80_ ? mask_of(kRsStb) : mask_of(kRsStb) | mask_of(kRwWr)),
      timer_(checker_, is_i80_ ? kI80Rules : kM68Rules) {}

std::uint64_t ParallelController::data_pin_mask() const {
  return mask_of(kDb0 + first_data_pin(), 8 - first_data_pin());
}

bool ParallelController::strobe_is_active(PinLevels pins) const {
  if (pins[kCs] != Logic::kLow) return false;
  return is_i80_ ? pins[kRwWr] == Logic::kLow || pins[kERdSck] == Logic::kLow : pins[kERdSck] == Logic::kHigh;
}

/// Whether the change from the last levels to `pins` takes no strobe pin to or from z or x.
bool ParallelController::strobe_pins_are_driven(PinLevels pins) const {
  const auto is_clean = [&](int pin) {
    return pins[pin] == pins_[pin] || (is_driven(pins[pin]) && is_driven(pins_[pin]));
  };
  return is_clean(kERdSck) && (!is_i80_ || is_clean(kRwWr));
}

bool ParallelController::chip_drives(PinLevels pins) const {
  return in_strobe_ && is_running() && (is_i80_ ? pins[kRwWr] != Logic::kLow : pins[kRwWr] == Logic::kHigh);
}

/// Of the pins that change in the sample in which a strobe ends, those for which only that order can be legal.
std::uint64_t ParallelController::pins_that_follow_the_edge() const {
  const StrobeRules& rules = is_i80_ ? kI80Rules : kM68Rules;
  const bool data_follows =
      checker_.may_pass_in_one_sample(rules.data_hold) && !checker_.may_pass_in_one_sample(rules.data_setup);
  return (data_follows ? mask_of(kDb0, 8) : 0) |
         (checker_.may_pass_in_one_sample(rules.address_hold) ? address_pin_mask_ : 0);
}

void ParallelController::follow_bus(Time now, PinLevels pins) {
  check_reset_wait(now);
  answers_.see_bus(raw_pins());
  note_deselected_strobe(pins);
  if (in_strobe_ && !strobe_is_active(pins)) {
    if (const std::uint64_t later = (pins.packed ^ pins_.packed) & pins_that_follow_the_edge())
      take_pins(now, {pins.packed ^ later});
  }
  take_pins(now, pins);
}

void ParallelController::note_deselected_strobe(PinLevels pins) {
  const int strobe = is_i80_ ? kRwWr : kERdSck;
  if (pins_[kCs] != Logic::kHigh) return;
  if (pins_[strobe] == to_logic(!is_i80_) && pins[strobe] == to_logic(is_i80_))
    deselected_.take_byte(static_cast<Byte>(data_on(pins).lit));
  if (pins[kCs] == Logic::kLow) deselected_.end_burst();
}

void ParallelController::take_pins(Time now, PinLevels pins) {
  const std::uint64_t changed = pins.packed ^ pins_.packed;
  const bool select_counts = !is_i80_ && (changed & mask_of(kCs)) != 0;
  const bool selecting = pins[kCs] == Logic::kLow;
  if ((changed & address_pin_mask_) != 0 || (select_counts && selecting)) timer_.address_changed(now, in_strobe_);
  if ((changed & written_pin_mask_) != 0) timer_.written_data_changed(now);
  if ((changed & data_pin_mask()) != 0) timer_.data_changed(now);

  // At one instant a select falls before the strobe's own edge and rises after it, so that edge counts either way.
  PinLevels after_edge = pins;
  if (pins_[kCs] == Logic::kLow) after_edge.set(kCs, Logic::kLow);
  PinLevels before_edge = pins_;
  before_edge.set(kCs, after_edge[kCs]);
  for (const PinLevels levels : {before_edge, after_edge}) {
    if (!strobe_is_active(levels)) continue;
    if (!in_strobe_) begin_strobe(now, strobe_pins_are_driven(pins));
    write_strobe_seen_ = is_running() && (write_strobe_seen_ || levels[kRwWr] == Logic::kLow);
  }
  if (in_strobe_ && !strobe_is_active(pins)) end_strobe(now, pins);
  if (select_counts && !selecting) timer_.address_changed(now, false);
  if ((changed & mask_of(kCs)) != 0 && !selecting) timer_.select_rose(now);

  data_moved_in_strobe_ = in_strobe_ && (data_moved_in_strobe_ || (changed & data_pin_mask()) != 0);
  drive_answer(now, pins);
  pins_ = pins;
}

void ParallelController::begin_strobe(Time now, bool on_edge) {
  in_strobe_ = true;
  write_strobe_seen_ = false;
  strobe_began_ = now;
  strobe_had_edge_ = on_edge && checker_.trusts(now);
  skipping_ = now <= skip_until_;
  if (!is_running()) return;
  if (!awaiting_low_nibble_) transfers_.begin(now);
  if (on_edge) {
    timer_.strobe_began(now);
    check_power_on_wait(now);
  } else {
    timer_.forget_strobe();
  }
}

void ParallelController::end_strobe(Time now, PinLevels pins) {
  in_strobe_ = false;
  if (skipping_ || !strobe_pins_are_driven(pins)) return;
  was_strobed_ = true;
  if (!is_running()) return;
  const Strobe strobe{.is_data = pins[kRsStb] == Logic::kHigh,
                      .is_read = is_i80_ ? !write_strobe_seen_ : pins[kRwWr] == Logic::kHigh,
                      .is_known = is_driven(pins[kRsStb]) && (is_i80_ || is_driven(pins[kRwWr]))};
  timer_.strobe_ended(now, !strobe.is_read);
  written_pin_mask_ = data_pin_mask();
  if (strobe.is_read) check_contention(now);
  const bool both_were_low = is_i80_ && pins_[kRwWr] == Logic::kLow && pins_[kERdSck] == Logic::kLow;
  // Pins that become outputs before they are set are low together, with no data.
  if (both_were_low && data_on(pins).lit != 0) {
    answers_.raise_contention(checker_, now, "/WR and /RD are low together; that is taken as a write");
  }
  take_strobe(now, strobe, strobe.is_read ? captured_answer() : data_on(pins));
}

Dots ParallelController::captured_answer() {
  const std::uint64_t pins = 0xFF & ~low_bits(first_data_pin());
  const Dots wire = data_on(earlier_raw_pins()) & pins;
  // Pins that are merely let go drift to one level.
  if (data_moved_in_strobe_ && wire.lit != 0 && wire.lit != pins) answers_.saw_an_answer();
  Dots answer;
  for (int bit = first_data_pin(); bit < 8; ++bit) {
    answer =
        answer | (answers_.captured(bit, is_connected(kDb0 + bit) ? earlier_raw_pins()[kDb0 + bit] : Logic::kZ) << bit);
  }
  return answer;
}

void ParallelController::take_strobe(Time now, const Strobe& strobe, Dots data) {
  if (registers().eight_bit) {
    complete_access(now, strobe, data);
    return;
  }
  awaiting_low_nibble_ = !awaiting_low_nibble_;
  if (awaiting_low_nibble_) {
    first_strobe_ = strobe;
    first_strobe_ended_ = now;
    if (!strobe.is_read) high_nibble_ = data & 0xF0;
    captured_high_nibble_ = strobe.is_read ? data & 0xF0 : Dots{0, 0xF0};
    return;
  }
  if (nibble_gap_ == 0) nibble_gap_ = now - first_strobe_ended_;
  if (strobe.is_data != first_strobe_.is_data || strobe.is_read != first_strobe_.is_read) {
    checker_.raise(kNibblePhase, now, [&] {
      return fmt::format("{} changed between the two nibbles of a byte, so the nibble phase is lost",
                         strobe.is_data != first_strobe_.is_data ? "RS" : "the direction");
    });
  }
  complete_access(now, {strobe.is_data, strobe.is_read, strobe.is_known && first_strobe_.is_known},
                  (strobe.is_read ? captured_high_nibble_ : high_nibble_) | (data >> 4));
}

void ParallelController::complete_access(Time now, const Strobe& strobe, Dots data) {
  last_access_was_known_ = strobe.is_known;
  if (!strobe.is_known) {
    checker_.raise(kUndrivenInput, now, [] {
      return "RS or RW is at z or x, so the access is ignored (for a pin tied low, use --pull RW=down)";
    });
    transfers_.wrote(now, kUnknownByte);
  } else if (strobe.is_read) {
    const Byte byte = peek(strobe.is_data);
    finish_read(now, strobe.is_data, data);
    transfers_.read(now, byte);
  } else {
    const Byte byte = data.unknown != 0 ? kUnknownByte : static_cast<Byte>(data.lit);
    if (byte == kUnknownByte) checker_.raise(kUndrivenInput, now, [&] { return name_undriven_data(data); });
    // Pins that float high until the MCU starts make a strobe that no driver sent.
    if (strobe_had_edge_) start_up_.see_write(checker_, now, strobe.is_data, byte);
    write(now, strobe.is_data, byte);
    transfers_.wrote(now, byte);
  }
  transfers_.end();
}

void ParallelController::drive_answer(Time now, PinLevels pins) {
  if (!chip_drives(pins)) {
    read_driver_.drive(now, kOutputHold, ReadDriver::kReleased);
    return;
  }
  if (read_driver_.intended() == ReadDriver::kReleased) answers_.begin_read();
  const Dots byte = Dots::of(is_driven(pins[kRsStb]) ? peek(pins[kRsStb] == Logic::kHigh) : kUnknownByte);
  const Levels answer = to_levels(awaiting_low_nibble_ ? byte << 4 : byte);
  PinLevels levels = ReadDriver::kReleased;
  for (int bit = first_data_pin(); bit < 8; ++bit) {
    levels.set(bit, level_of(answer, bit));
    answers_.see(bit, raw_pins()[kDb0 + bit]);
    // A model with no output delay answers at the very instant that the strobe begins.
    if (read_driver_.intended() == ReadDriver::kReleased) answers_.see(bit, earlier_raw_pins()[kDb0 + bit]);
  }
  read_driver_.drive(now, interface().answer_delay.low, levels);
}

void ParallelController::check_contention(Time now) {
  for (int bit = first_data_pin(); bit < 8; ++bit) {
    if (!is_connected(kDb0 + bit) ||
        !answers_.clashes(bit, earlier_raw_pins()[kDb0 + bit], read_driver_.intended()[bit]))
      continue;
    answers_.raise_contention(checker_, now,
                              fmt::format("the host drives DB{} while the chip answers a read on it", bit));
    return;
  }
}

void ParallelController::reset(Time now) {
  Controller::reset(now);
  timer_.forget_strobe();
  awaiting_low_nibble_ = false;
  high_nibble_ = {};
}

void ParallelController::lose_transfer(Time now) {
  skipping_ = true;
  skip_until_ = now;
  awaiting_low_nibble_ = false;
}

std::string ParallelController::describe(const Transfer& transfer) const {
  return last_access_was_known_ ? Controller::describe(transfer) : "undriven RS or R/W, access ignored";
}

void ParallelController::conclude(Checker& checker, Time now) const {
  // A trace may simply be cut in mid-access, so these count only once the host is clearly not coming back.
  if (awaiting_low_nibble_ && !in_strobe_ && (now - first_strobe_ended_) / 4 > nibble_gap_) {
    checker.raise(kNibblePhase, first_strobe_ended_,
                  [] { return "the last nibble has no partner, so a strobe was lost or extra somewhere before it"; });
  }
  if (in_strobe_ && is_running() && was_strobed_ && now - strobe_began_ > kMillisecond) {
    checker.raise(kUnclosedFrame, strobe_began_, Advice{{"end the last strobe"}},
                  [] { return "the last strobe never ends, so its access never takes effect"; });
  }
  start_up_.check_pin_order(checker);
  Controller::conclude(checker, now);
}

}  // namespace vfdsim::pt6314
