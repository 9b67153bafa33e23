#include "models/pt6302/controller.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/pt6302/describe.h"
#include "models/pt6302/spec.h"
#include "models/roms.h"
#include "sim/check/common_rules.h"

namespace vfdsim::pt6302 {

Controller::Controller(std::int64_t fosc, const Font& font)
    : paced::Controller(pt6302::spec(),
                        {.reset_pulse = paced::kTWRSTB, .supply_to_release = kTRSON, .supply_off = kTPOF}),
      font_(font),
      scan_(fosc, registers_, font_, glass_watch_) {}

Time Controller::shorter_gap() const {
  return expecting_ == Expecting::kCgramData && address_ % kDotColumns != 0 ? kDoffWithinPattern : 0;
}

void Controller::take_byte(Time now, Byte byte) {
  switch (expecting_) {
    case Expecting::kCommand: execute(now, byte); break;
    case Expecting::kChainedCommand:
      checker_.raise(kChainedCommand, now, [&] {
        return fmt::format("{}H follows a one-byte command, and is taken as a further command", format_byte(byte));
      });
      execute(now, byte);
      break;
    case Expecting::kDcramData:
      registers_.dcram[address_] = byte;
      glass_watch_.written(address_, address_, byte >= kPatterns && font_.dots(byte).lit != 0, now);
      address_ = (address_ + 1) % kDigits;
      break;
    case Expecting::kAdramData:
      registers_.adram[address_] = byte == kUnknownByte ? byte : byte & 3;
      address_ = (address_ + 1) % kDigits;
      break;
    case Expecting::kCgramData:
      registers_.cgram[address_] = byte == kUnknownByte ? byte : byte & 0x7F;
      address_ = (address_ + 1) % (kPatterns * kDotColumns);
      break;
    case Expecting::kNothing: break;
  }
}

void Controller::execute(Time now, Byte byte) {
  expecting_ = byte == kUnknownByte ? Expecting::kNothing : Expecting::kChainedCommand;
  if (byte == kUnknownByte) return;
  switch (decode(byte)) {
    case Command::kDcramWrite:
      expecting_ = Expecting::kDcramData;
      address_ = address_of(byte);
      break;
    case Command::kCgramWrite:
      expecting_ = Expecting::kCgramData;
      address_ = take_entry(now, byte, address_of(byte), "CGRAM") * kDotColumns;
      break;
    case Command::kAdramWrite:
      expecting_ = Expecting::kAdramData;
      address_ = address_of(byte);
      break;
    case Command::kPortSet:
      registers_.ports = ports_of(byte);
      outputs_changed();
      break;
    case Command::kDutySet: registers_.duty_16ths = duty_of(byte); break;
    case Command::kDigitsSet: registers_.digits = digits_of(byte); break;
    case Command::kLightsSet:
      registers_.lights = lights_of(byte);
      was_switched_on_ = was_switched_on_ || registers_.lights != Lights::kAllOff;
      break;
    case Command::kTestModeOff: break;
    case Command::kTestMode:
      checker_.raise(kTestMode, now, [&] { return fmt::format("{:02X}H selects a test mode", byte); });
      break;
    case Command::kUndefined:
      checker_.raise(kUnknownCommand, now, [&] { return fmt::format("{:02X}H is no PT6302 command", byte); });
      break;
  }
}

void Controller::reset(Time now) {
  paced::Controller::reset(now);
  registers_ = {};
  reset_undid_switching_on_ = std::exchange(was_switched_on_, false);
}

void Controller::assume_initialised(bool /*four_bit*/) {
  registers_.lights = Lights::kNormal;
  registers_.duty_16ths = 15;
  was_switched_on_ = true;
}

void Controller::add_static_outputs(Outputs& outputs) const { outputs[kPortOutput] = to_levels(registers_.ports); }

std::string Controller::describe(const Transfer& transfer) const { return describe_frame(transfer.write, font_); }

State Controller::state() const {
  const Registers& r = registers_;
  return {{"dcram", to_vector(r.dcram)},
          {"adram", to_vector(r.adram)},
          {"cgram", to_vector(r.cgram)},
          {"digits", r.digits},
          {"duty_16ths", r.duty_16ths},
          {"lights", name_of(r.lights)},
          {"ports", r.ports}};
}

Picture Controller::picture(Time /*now*/) const {
  Picture picture{.text = {U""},
                  .on_share = registers_.duty_16ths / 16.0 / registers_.digits,
                  .brightness = registers_.duty_16ths / 15.0};
  for (int digit = 0; digit < registers_.digits; ++digit) {
    picture.grids.push_back(to_levels(registers_.anodes(digit, font_)));
    picture.text[0] += registers_.character(digit, font_);
  }
  return picture;
}

Darkness Controller::explain_darkness() const {
  if (registers_.lights == Lights::kAllOff) {
    const std::string fix = "send 70H (lights normal) once the RAM is written";
    if (was_switched_on_) return {"the last lights command chose all-off mode", fix, true};
    if (reset_undid_switching_on_)
      return {"a reset or power cycle returned it to all-off mode after it was switched on", fix};
    return never_switched_on("it was never switched on, and is still in the all-off mode that reset leaves", fix);
  }
  if (std::ranges::count(registers_.dcram, kUnknownByte) == kDigits) {
    return {"nothing was written to DCRAM", "write character codes with command 10H"};
  }
  return {"every digit shown is blank", "write text to the digits that are shown", true};
}

void Controller::conclude(Checker& checker, Time now) const {
  if (const auto other = read_in_a_better_rom(pt6302::spec(), font_, registers_.dcram, kPatterns)) {
    checker.raise(kOtherRom, now, [&] {
      return fmt::format("the codes in DCRAM are mostly no Latin text in this ROM, but ROM {} reads them as \"{}\"",
                         other->rom, other->text);
    });
  }
  for (int digit = 0; digit < kDigits; ++digit) {
    if (glass_watch_.wired(digit) == 0) {
      glass_watch_.report_unseen(
          checker, digit,
          fmt::format("text was written to DCRAM[{}], but the board file has no digit on GR{}", digit, digit + 1));
    } else if (digit >= registers_.digits) {
      glass_watch_.report_unseen(
          checker, digit,
          fmt::format("text was written to DCRAM[{}], but only {} digits are scanned", digit, registers_.digits));
    }
  }
}

}  // namespace vfdsim::pt6302
