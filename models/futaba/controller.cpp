#include "models/futaba/controller.h"

#include <fmt/format.h>

#include "models/futaba/describe.h"
#include "models/futaba/spec.h"

namespace vfdsim::futaba {

Controller::Controller(std::int64_t fosc, const Font& font)
    : paced::Controller(futaba::spec(), {.reset_pulse = paced::kTWRSTB}),
      font_(font),
      scan_(fosc, registers_, font_, glass_watch_) {}

void Controller::take_byte(Time now, Byte byte) {
  switch (expecting_) {
    case Expecting::kChainedCommand:
      checker_.raise(kChainedCommand, now, [&] {
        return fmt::format("{}H follows a complete command, and is taken as a further one", format_byte(byte));
      });
      [[fallthrough]];
    case Expecting::kCommand: execute(now, byte); break;
    case Expecting::kData: take_data(now, byte); break;
    case Expecting::kNothing: break;
  }
}

void Controller::execute(Time now, Byte byte) {
  expecting_ = byte == kUnknownByte ? Expecting::kNothing : Expecting::kData;
  if (byte == kUnknownByte) return;
  command_ = decode(byte);
  switch (command_) {
    case Command::kDcramWrite:
    case Command::kAdramWrite:
      address_ = address_of(byte);
      if (address_ < kAddresses) break;
      expecting_ = Expecting::kNothing;
      checker_.raise(kAddressOutOfRange, now, [&] {
        return fmt::format("address {:02X}H is past the last byte of RAM, 17H; the frame's data is dropped", address_);
      });
      break;
    case Command::kCgramWrite: address_ = take_entry(now, byte, address_of(byte), "CGRAM") * kDotColumns; break;
    case Command::kUramWrite: address_ = take_entry(now, byte, address_of(byte), "URAM") * kBytesPerUramEntry; break;
    case Command::kTimingSet:
    case Command::kDimmingSet: break;
    case Command::kLightsSet:
      registers_.lights = lights_of(byte);
      was_switched_on_ = was_switched_on_ || registers_.lights != Lights::kAllOff;
      break;
    case Command::kStandbySet: registers_.standby = standby_of(byte); break;
    case Command::kUndefined:
      expecting_ = Expecting::kChainedCommand;
      checker_.raise(kUnknownCommand, now, [&] { return fmt::format("{:02X}H is no 8-MD-06INKM command", byte); });
      break;
  }
}

void Controller::take_data(Time now, Byte byte) {
  const auto store = [&](auto& ram, int bits) {
    ram[address_] = byte == kUnknownByte ? byte : byte & ((1 << bits) - 1);
    address_ = (address_ + 1) % static_cast<int>(ram.size());
  };
  if (!writes_ram(command_)) expecting_ = Expecting::kChainedCommand;
  switch (command_) {
    case Command::kDcramWrite:
      glass_watch_.written(address_, address_ % kGrids, byte >= kPatterns && font_.dots(byte).lit != 0, now);
      text_was_written_ = true;
      store(registers_.dcram, 8);
      break;
    case Command::kCgramWrite: store(registers_.cgram, paced::kRows); break;
    case Command::kAdramWrite: store(registers_.adram, kSymbols); break;
    case Command::kUramWrite: store(registers_.uram, 8); break;
    case Command::kTimingSet:
      if (byte == kUnknownByte) break;
      registers_.digits = digits_of(byte);
      registers_.extra_slots = extra_slots_of(byte);
      break;
    case Command::kDimmingSet:
      if (byte == kUnknownByte) break;
      registers_.brightness = byte;
      was_given_brightness_ = was_given_brightness_ || byte > 0;
      break;
    default: break;  // the datasheet allows the others an idle byte
  }
}

void Controller::reset(Time now) {
  paced::Controller::reset(now);
  registers_ = {};
  was_switched_on_ = was_given_brightness_ = text_was_written_ = false;
}

void Controller::assume_initialised(bool /*four_bit*/) {
  registers_.dcram.fill(kUnknownByte);
  registers_.cgram.fill(kUnknownByte);
  registers_.digits = kTubeDigits;
  registers_.brightness = kLongestPulse;
  registers_.lights = Lights::kNormal;
  was_switched_on_ = was_given_brightness_ = text_was_written_ = true;
}

std::string Controller::describe(const Transfer& transfer) const { return describe_frame(transfer.write, font_); }

State Controller::state() const {
  const Registers& r = registers_;
  return {{"dcram", to_vector(r.dcram)}, {"cgram", to_vector(r.cgram)}, {"adram", to_vector(r.adram)},
          {"uram", to_vector(r.uram)},   {"digits", r.digits},          {"brightness", r.brightness},
          {"lights", name_of(r.lights)}, {"standby", r.standby}};
}

Picture Controller::picture(Time /*now*/) const {
  std::vector<Dots> shown(registers_.digits);
  for (int slot = 0, address = 0; slot < registers_.slots(); ++slot, address = registers_.address_after(address)) {
    for (std::uint64_t grids = registers_.grids(address).lit; grids != 0; grids &= grids - 1) {
      const auto grid = static_cast<std::size_t>(std::countr_zero(grids));
      shown.resize(std::max(shown.size(), grid + 1));
      shown[grid] = shown[grid] | registers_.anodes(address, font_);
    }
  }
  const double pulse = registers_.pulse_cycles();
  Picture picture{
      .text = {U""}, .on_share = pulse / kSlotCycles / registers_.slots(), .brightness = pulse / kLongestPulse};
  for (std::size_t grid = 0; grid < shown.size(); ++grid) {
    const Dots dots = shown[grid] & low_bits(kDots);
    const Byte code = registers_.dcram[grid];
    picture.grids.push_back(to_levels(shown[grid]));
    picture.text[0] += code >= kPatterns && dots == font_.dots(code) ? font_.character(code) : font_.recognise(dots);
  }
  return picture;
}

Darkness Controller::explain_darkness() const {
  if (registers_.standby) return {"it is in standby", "send ECH", true};
  if (registers_.lights == Lights::kAllOff) {
    const std::string fix = registers_.brightness == 0 ? "send E4H with a level above 0, and E8H (lights normal)"
                                                       : "send E8H (lights normal)";
    if (was_switched_on_) return {"the last lights command chose all-off mode", fix, true};
    return never_switched_on("it was not switched on, and is still in the all-off mode that a reset sets", fix);
  }
  if (registers_.brightness == 0) {
    return {was_given_brightness_ ? "the brightness was set to 0" : "the brightness is still 0, as reset leaves it",
            "send E4H with a level above 0", was_given_brightness_};
  }
  if (!text_was_written_) return {"nothing was written to DCRAM", "write character codes with command 20H"};
  return {"every digit shown is blank", "write text to the digits that are shown", true};
}

void Controller::conclude(Checker& checker, Time /*now*/) const {
  for (int address = 0; address < kAddresses; ++address) {
    const bool is_scanned =
        address < registers_.digits || (address >= kGrids && address < kGrids + registers_.extra_slots);
    if (is_scanned && (address >= kGrids || glass_watch_.wired(address) != 0)) continue;
    glass_watch_.report_unseen(checker, address,
                               fmt::format("text was written to DCRAM[{}], but {}", address,
                                           is_scanned ? fmt::format("the board file has no digit on GR{}", address + 1)
                                                      : fmt::format("only {} digits are scanned", registers_.digits)));
  }
}

}  // namespace vfdsim::futaba
