#include "models/pt6314/start_up_watch.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/pt6314/registers.h"
#include "models/pt6314/spec.h"
#include "sim/check/common_rules.h"

namespace vfdsim::pt6314 {

void StartUpWatch::see_write(Checker& checker, Time now, bool is_data, Byte byte) {
  constexpr std::size_t kWritesKept = 64;
  // Pins that become outputs before they are set make a strobe of 00H, which is no instruction.
  if (!is_data && byte == 0) return;
  if (first_writes_.size() < kWritesKept && byte != kUnknownByte) first_writes_.push_back({now, is_data, byte});
  if (!std::exchange(awaits_function_set_, false) || byte == kUnknownByte) return;
  if (!is_data && decode(byte) == Instruction::kFunctionSet) return;
  checker.raise(kNoFunctionSet, now, [&] {
    return fmt::format("{} {:02X}H came before any Function Set", is_data ? "data" : "instruction", byte);
  });
}

void StartUpWatch::check_pin_order(Checker& checker) const {
  if (first_writes_.empty()) return;
  const Write& first = first_writes_.front();
  if (first.is_data || decode(first.byte) == Instruction::kFunctionSet) return;
  const auto count_text = [this](bool reversed) {
    return std::ranges::count_if(first_writes_, [&](const Write& write) {
      const Byte code = reversed ? reversed_bits(write.byte) : write.byte;
      return write.is_data && code >= 0x20 && code < 0x7F;
    });
  };
  const bool all_eight =
      decode(reversed_bits(first.byte)) == Instruction::kFunctionSet && count_text(true) > count_text(false);
  // The nibbles 3 and 2, with which a 4-bit driver begins, read as C and 4; and the chip stays in 8-bit mode.
  const bool upper_four = (first.byte == 0xC0 || first.byte == 0x40) && first_writes_.size() > 8 &&
                          std::ranges::all_of(first_writes_, [](const Write& write) { return (write.byte & 15) == 0; });
  if (!all_eight && !upper_four) return;
  const std::string fix =
      fmt::format("check the wiring and --map: {} to DB7 seem to be in the opposite order", all_eight ? "DB0" : "DB4");
  checker.raise(kBitOrder, first.time, Advice{{fix}}, [&] {
    return fmt::format(
        "the start-up is sane only with the data pins reversed: the first byte, {:02X}H, would be {:02X}H", first.byte,
        reversed_bits(first.byte) << (all_eight ? 0 : 4));
  });
}

}  // namespace vfdsim::pt6314
