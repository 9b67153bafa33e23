#include "models/futaba/describe.h"

#include "models/futaba/registers.h"
#include "models/roms.h"
#include "sim/check/transfer.h"

namespace vfdsim::futaba {
namespace {

std::string describe_command(const std::vector<Byte>& frame, std::size_t at, const Font& font) {
  const Byte byte = frame[at];
  const bool is_last = at + 1 == frame.size();
  const Byte value = is_last ? kUnknownByte : frame[at + 1];
  const auto write = [&](std::string_view ram, int address, const std::string& data) {
    return fmt::format("{}[{}] <- {}", ram, address, is_last ? "nothing" : data);
  };
  switch (decode(byte)) {
    case Command::kDcramWrite: return write("DCRAM", address_of(byte), quote_codes(font, frame, at + 1, kPatterns));
    case Command::kCgramWrite: return write("CGRAM", entry_of(byte), format_bytes(frame, at + 1));
    case Command::kAdramWrite: return write("ADRAM", address_of(byte), format_bytes(frame, at + 1));
    case Command::kUramWrite: return write("URAM", entry_of(byte), format_bytes(frame, at + 1));
    case Command::kTimingSet:
      if (value == kUnknownByte) return "digit count without a value, ignored";
      return fmt::format("{} digits{}", digits_of(value),
                         extra_slots_of(value) > 0 ? fmt::format(" and {} extra slots", extra_slots_of(value)) : "");
    case Command::kDimmingSet:
      return value == kUnknownByte ? "brightness without a value, ignored"
                                   : fmt::format("brightness {}/255", std::min(value, kLongestPulse));
    case Command::kLightsSet: return describe_lights(lights_of(byte));
    case Command::kStandbySet: return standby_of(byte) ? "standby on" : "standby off";
    case Command::kUndefined: break;
  }
  return fmt::format("undefined command {:02X}H", byte);
}

}  // namespace

std::string describe_frame(const std::vector<Byte>& frame, const Font& font) {
  constexpr std::size_t kMostBytes = 16;
  std::string text;
  for (std::size_t at = 0; at < frame.size(); at += decode(frame[at]) == Command::kUndefined ? 1 : 2) {
    if (at > 0) text += "; ";
    if (at >= kMostBytes) return text + "...";
    if (frame[at] == kUnknownByte) return text + "undriven command, frame ignored";
    text += describe_command(frame, at, font);
    if (writes_ram(decode(frame[at]))) break;
  }
  return text;
}

}  // namespace vfdsim::futaba
