#include "models/pt6312/describe.h"

#include <fmt/format.h>

#include "models/pt6312/registers.h"

namespace vfdsim::pt6312 {
namespace {

std::string describe_ram_write(const std::vector<Byte>& bytes, int address) {
  return fmt::format("RAM[{}H] <- {}", format_byte(address), format_bytes(bytes, 1));
}

std::string describe_data_setting(const Variant& variant, const Transfer& frame, int address) {
  const Byte byte = frame.write[0];
  const bool has_data = frame.write.size() > 1;
  switch (data_mode_of(byte)) {
    case DataMode::kWriteDisplay:
      return fmt::format("write display, {} address{}", (byte & kFixedAddressBit) != 0 ? "fixed" : "incrementing",
                         has_data ? "; " + describe_ram_write(frame.write, address) : "");
    case DataMode::kWriteLeds: return has_data ? "LED port <- " + format_bytes(frame.write, 1) : "write LEDs";
    case DataMode::kReadKeys:
      if (frame.read.empty()) return "read keys";
      return fmt::format("read keys -> {} (pressed: {})", format_bytes(frame.read), name_keys(variant, frame.read));
    case DataMode::kReadSwitches: break;
  }
  if (variant.switches == 0) return fmt::format("undefined data setting {:02X}H", byte);
  return frame.read.empty() ? "read switches" : "read switches -> " + format_bytes(frame.read);
}

}  // namespace

std::string describe_frame(const Variant& variant, const Transfer& frame, int address) {
  const Byte byte = frame.write[0];
  if (byte == kUnknownByte) return "undriven command, frame ignored";
  const std::string ignored = frame.write.size() > 1 ? "; ignored: " + format_bytes(frame.write, 1) : "";
  switch (decode(byte)) {
    case Command::kDisplayMode:
      return fmt::format("mode: {} digits, {} segments{}", variant.digits_of(byte),
                         variant.segments_with(variant.digits_of(byte)), ignored);
    case Command::kDisplayControl:
      return fmt::format("display {}, pulse {}/16{}", (byte & kDisplayOnBit) != 0 ? "on" : "off", kPulse16ths[byte & 7],
                         ignored);
    case Command::kDataSetting:
      return ((byte & kTestModeBit) != 0 ? "test mode; " : "") + describe_data_setting(variant, frame, address);
    case Command::kAddressSetting: break;
  }
  const int set = byte & variant.address_mask;
  if (set >= variant.ram_size()) return fmt::format("address {:02X}H, which has no RAM{}", set, ignored);
  return frame.write.size() > 1 ? describe_ram_write(frame.write, set) : fmt::format("address {:02X}H", set);
}

std::string name_keys(const Variant& variant, const std::vector<Byte>& data) {
  std::vector<std::string> names;
  bool any_unknown = false;
  for (int bit = 0; bit < 8 * std::min(variant.key_bytes(), static_cast<int>(data.size())); ++bit) {
    const Dots key = (Dots::of(data[bit / 8]) >> (bit % 8)) & 1;
    any_unknown = any_unknown || key.unknown != 0;
    if (key.lit != 0)
      names.push_back(fmt::format("KS{}:K{}", bit / variant.key_inputs + 1, bit % variant.key_inputs + 1));
  }
  if (any_unknown) names.emplace_back("some unknown");
  return names.empty() ? "none" : fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace vfdsim::pt6312
