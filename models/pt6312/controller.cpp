#include "models/pt6312/controller.h"

#include <fmt/core.h>

#include "models/pt6312/describe.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "sim/chip/font.h"

namespace vfdsim::pt6312 {

Controller::Controller(const Variant& variant, std::int64_t fosc)
    : Core(pt6312::spec(variant), pt6312::spec(variant).interfaces[0], {}),
      variant_(variant),
      registers_(variant),
      port_(checker_, deselected_,
            {.clock_high = kPWCLK,
             .clock_low = kPWCLK,
             .setup = kTSETUP,
             .hold = kTHOLD,
             .select_hold = kTCLKSTB,
             .select_gap = kPWSTB},
            interface().bus.msb_first),
      scan_(fosc, variant, registers_, glass_watch_),
      reader_(*this, read_driver_) {}

void Controller::follow_bus(Time now, PinLevels pins) {
  captured_dout_ = pins[kCapturedDout];
  port_.step(now, pins[kStb] == Logic::kLow, pins[kClk], pins[kDin], is_running(), *this);
}

void Controller::set_keys(Time now, std::uint64_t keys, std::uint64_t switches) {
  scan_.set_inputs(now, keys);
  earlier_switches_ = switches_before(now);
  switches_changed_ = now;
  switches_ = switches & low_bits(variant_.switches);
}

void Controller::hold_keys(Time now, std::uint64_t keys) {
  scan_.hold_keys(now, keys);
  const auto pressed_on = [&](int strobe) {
    return (keys >> (strobe * variant_.key_inputs)) & low_bits(variant_.key_inputs);
  };
  for (int strobe = 0; strobe < variant_.key_strobes; ++strobe) {
    for (int other = 0; other < variant_.key_strobes; ++other) {
      const std::uint64_t ghosts = pressed_on(other) & ~pressed_on(strobe);
      if (ghosts == 0 || (pressed_on(other) & pressed_on(strobe)) == 0) continue;
      return checker_.raise(kGhostKey, now, [&] {
        return fmt::format("with these keys pressed, a matrix without diodes adds KS{}:K{}", strobe + 1,
                           std::countr_zero(ghosts) + 1);
      });
    }
  }
}

void Controller::frame_opened(Time now) {
  transfers_.begin(now);
  expecting_ = Expecting::kCommand;
  address_at_open_ = registers_.address;
}

void Controller::clock_fell(Time now) {
  if (!port_.is_reading()) return;
  if (port_.bytes() == 1 && port_.bits() == 0) port_.measure_read_wait(kTWAIT, now);
  reader_.clock_fell(now);
}

void Controller::clock_rose(Time /*now*/) {
  if (port_.is_reading()) reader_.clock_rose(captured_dout_);
}

void Controller::frame_closed(Time now) {
  if (port_.is_reading()) {
    reader_.stop(now);
    report_captured_keys();
  }
  transfers_.end();
}

void Controller::report_captured_keys() {
  const Transfer& frame = transfers_.current();
  if (!reader_.trace_has_answers() || registers_.data_mode != DataMode::kReadKeys || frame.read.empty()) return;
  const std::string keys = name_keys(variant_, frame.read);
  if (std::exchange(reported_keys_, keys) == keys) return;
  checker_.raise(kKeysReported, frame.time, [&] { return "the captured chip reports these keys as pressed: " + keys; });
}

void Controller::byte_ended(Time now, Byte byte) {
  if (port_.is_reading()) {
    transfers_.read(now, reader_.byte(), byte);
    return;
  }
  scan_.advance(now);
  switch (expecting_) {
    case Expecting::kCommand: execute(now, byte); break;
    case Expecting::kChainedRamData:
      checker_.raise(kChainedCommand, now, [&] {
        return fmt::format("{}H follows a data setting in its frame, and is taken as data for the current address",
                           format_byte(byte));
      });
      expecting_ = Expecting::kRamData;
      [[fallthrough]];
    case Expecting::kRamData: write_ram(now, byte); break;
    case Expecting::kLedData:
      registers_.led_port = byte == kUnknownByte ? byte : byte & static_cast<Byte>(low_bits(variant_.leds));
      outputs_changed();
      break;
    case Expecting::kNoMore:
      checker_.raise(kChainedCommand, now, [&] {
        return fmt::format("{}H follows a one-byte command; the rest of the frame is ignored", format_byte(byte));
      });
      expecting_ = Expecting::kNothing;
      break;
    case Expecting::kNothing: break;
  }
  transfers_.wrote(now, byte);
}

void Controller::execute(Time now, Byte byte) {
  if (const Time powered = power_.take_supply_rise(); powered != kNever && now - powered < kAdvisedStartUpWait) {
    checker_.raise(kStartUpWait, now,
                   [&] { return fmt::format("the first command came {} after VDD rose", format_time(now - powered)); });
  }
  expecting_ = byte == kUnknownByte ? Expecting::kNothing : Expecting::kNoMore;
  if (byte == kUnknownByte) return;
  switch (decode(byte)) {
    case Command::kDisplayMode: set_mode(now, variant_.digits_of(byte)); break;
    case Command::kDataSetting: set_data_mode(now, byte); break;
    case Command::kAddressSetting: set_address(now, byte & variant_.address_mask); break;
    case Command::kDisplayControl:
      if (registers_.display_on) why_off_ = WhyOff::kCommand;
      registers_.display_on = (byte & kDisplayOnBit) != 0;
      registers_.dimming = byte & 7;
      registers_.scans_keys = true;
      break;
  }
}

void Controller::set_mode(Time now, int digits) {
  // After a start in mid-traffic, the first mode command is taken to repeat the mode in force.
  if (std::exchange(mode_is_known_, true) && digits != registers_.digits) {
    if (registers_.display_on) {
      why_off_ = WhyOff::kModeChange;
      mode_changed_ = now;
    }
    registers_.display_on = registers_.scans_keys = false;
  }
  registers_.digits = digits;
}

void Controller::set_data_mode(Time now, Byte byte) {
  registers_.data_mode = data_mode_of(byte);
  registers_.fixed_address = (byte & kFixedAddressBit) != 0;
  if ((byte & kTestModeBit) != 0) {
    checker_.raise(kTestMode, now, [&] { return fmt::format("data setting {:02X}H has the test bit (b3) set", byte); });
  }
  switch (registers_.data_mode) {
    case DataMode::kWriteDisplay: expecting_ = Expecting::kChainedRamData; return;
    case DataMode::kWriteLeds: expecting_ = Expecting::kLedData; return;
    case DataMode::kReadKeys: reader_.start(scan_.key_data(), variant_.key_bytes()); break;
    case DataMode::kReadSwitches:
      if (variant_.switches == 0) {
        checker_.raise(kUnknownCommand, now,
                       [&] { return fmt::format("{:02X}H would read switches, which this chip lacks", byte); });
        expecting_ = Expecting::kNothing;
        return;
      }
      reader_.start(switches_before(now), 1);
      break;
  }
  port_.start_reading();
}

void Controller::set_address(Time now, int address) {
  registers_.address = address;
  address_wrapped_ = false;
  expecting_ = Expecting::kRamData;
  if (address < variant_.ram_size()) return;
  checker_.raise(kAddressOutOfRange, now, [&] {
    return fmt::format(
        "address {:02X}H is past the last byte of RAM, {:02X}H; data is dropped until a valid one is set", address,
        variant_.ram_size() - 1);
  });
}

void Controller::write_ram(Time now, Byte byte) {
  int& address = registers_.address;
  if (address < 0 || address >= variant_.ram_size()) return;
  if (registers_.data_mode != DataMode::kWriteDisplay && port_.bytes() == 2) {
    checker_.raise(kWriteModeNotDisplay, now, [&] {
      return fmt::format("display data was sent while the last data setting chose {}",
                         registers_.data_mode == DataMode::kWriteLeds ? "the LEDs" : "a read");
    });
  }
  if (std::exchange(address_wrapped_, false)) {
    checker_.raise(kRamOverrun, now, [&] {
      return fmt::format("the address ran past {:02X}H and overwrote 00H", variant_.ram_size() - 1);
    });
  }
  registers_.ram[address] = byte;
  const int digit = address / variant_.bytes_per_digit;
  const auto first = registers_.ram.begin() + digit * variant_.bytes_per_digit;
  glass_watch_.written(digit, digit, std::any_of(first, first + variant_.bytes_per_digit, [](Byte b) { return b > 0; }),
                       now);
  if (registers_.fixed_address) return;
  address_wrapped_ = ++address == variant_.ram_size();
  if (address_wrapped_) address = 0;
}

void Controller::reset(Time /*now*/) {
  registers_ = Registers(variant_);
  port_.restart_frame();
  expecting_ = Expecting::kCommand;
  address_at_open_ = 0;
  address_wrapped_ = false;
  mode_is_known_ = true;
  why_off_ = WhyOff::kNeverOn;
}

void Controller::assume_initialised(bool /*four_bit*/) {
  registers_.display_on = registers_.scans_keys = true;
  registers_.dimming = 7;
  registers_.address = registers_.led_port = kUnknownByte;
  mode_is_known_ = false;
}

void Controller::lose_transfer(Time now) {
  port_.skip_frame(now);
  reader_.stop(now);
}

void Controller::add_static_outputs(Outputs& outputs) const {
  outputs[kLedOutput] = to_levels(Dots::of(registers_.led_port) & low_bits(variant_.leds));
}

std::string Controller::describe(const Transfer& transfer) const {
  return describe_frame(variant_, transfer, address_at_open_);
}

State Controller::state() const {
  const Registers& r = registers_;
  return {{"ram", std::vector<Byte>(r.ram.begin(), r.ram.begin() + variant_.ram_size())},
          {"digits", r.digits},
          {"display_on", r.display_on},
          {"dimming", r.dimming},
          {"led_port", r.led_port}};
}

Picture Controller::picture(Time /*now*/) const {
  const double pulse = kPulse16ths[registers_.dimming];
  Picture picture{
      .text = {U""}, .on_share = pulse / 16 / (registers_.digits + 1), .brightness = pulse / kPulse16ths.back()};
  // An LED is lit while its bit is 0.
  picture.leds = Dots::of(registers_.led_port == kUnknownByte ? kUnknownByte : ~registers_.led_port & 0xFF) &
                 low_bits(variant_.leds);
  for (int digit = 0; digit < registers_.digits; ++digit) {
    const Dots segments = registers_.segments(digit, variant_);
    picture.grids.push_back(to_levels(segments));
    picture.text[0] += segments.unknown != 0 ? kUnknownCharacter : segments.lit != 0 ? kUnnamedCharacter : U' ';
  }
  return picture;
}

Darkness Controller::explain_darkness() const {
  if (!registers_.display_on) {
    const std::string fix = "send display control 88H to 8FH after the mode command";
    switch (why_off_) {
      case WhyOff::kNeverOn: return never_switched_on("it was never switched on", fix);
      case WhyOff::kCommand: return {"a display control command switched it off", fix, true};
      case WhyOff::kModeChange: break;
    }
    return {fmt::format("the mode change at {} came after display-on, and switched it off", format_time(mode_changed_)),
            fix};
  }
  if (std::ranges::all_of(registers_.ram, [](Byte byte) { return byte == kUnknownByte; })) {
    return {"nothing was written to the display RAM", "send 40H, then C0H and the data in a frame of their own"};
  }
  return {"every segment shown is off", "write to the digits and segments that the mode shows", true};
}

void Controller::report_undriven_segments(Checker& checker, Time now) const {
  std::optional<UndrivenSegments> found = scan_.first_undriven_segments();
  for (int digit = 0; !found && digit < registers_.digits; ++digit) {
    if (const std::uint64_t set = registers_.undriven_segments(digit, variant_))
      found = {now, digit, registers_.digits, set};
  }
  if (!found) return;
  checker.raise(kSegmentNotShown, found->time, [&] {
    const int lowest = std::countr_zero(found->segments) + 1;
    const auto highest = static_cast<int>(std::bit_width(found->segments));
    return fmt::format(
        "GR{} has {} set, but the mode of {} digits drives only SG1 to SG{}", found->digit + 1,
        lowest == highest ? fmt::format("SG{}", lowest) : fmt::format("segments from SG{} to SG{}", lowest, highest),
        found->digits, variant_.segments_with(found->digits));
  });
}

void Controller::conclude(Checker& checker, Time now) const {
  report_undriven_segments(checker, now);
  for (int digit = 0; digit < variant_.most_digits; ++digit) {
    const std::string written =
        fmt::format("segments were written for GR{} (RAM {:02X}H)", digit + 1, digit * variant_.bytes_per_digit);
    if (glass_watch_.wired(digit) == 0) {
      glass_watch_.report_unseen(checker, digit, written + ", but the board file has nothing on it");
    } else if (digit >= registers_.digits) {
      glass_watch_.report_unseen(checker, digit,
                                 fmt::format("{}, but the mode scans only {} digits", written, registers_.digits));
    }
  }
}

}  // namespace vfdsim::pt6312
