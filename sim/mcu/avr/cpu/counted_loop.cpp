#include "sim/mcu/avr/cpu/counted_loop.h"

#include <algorithm>

#include "sim/mcu/avr/cpu/alu.h"

namespace vfdsim::avr {
namespace {

constexpr int kTakenBranchCycles = 2;

bool add_byte(CountedLoop& loop, int cpu_register) {
  const std::span<const std::uint8_t> taken(loop.registers.data(), loop.width);
  if (loop.width == std::ssize(loop.registers) || std::ranges::count(taken, cpu_register) > 0) return false;
  loop.registers[loop.width++] = static_cast<std::uint8_t>(cpu_register);
  return true;
}

}  // namespace

std::optional<CountedLoop> CountedLoop::find(std::span<const Instruction> code, std::uint32_t branch) {
  if (code[branch].op != Op::kBrbc || code[branch].r != kZero) return {};
  CountedLoop loop{.start = code[branch].k, .cycles = kTakenBranchCycles};
  bool borrows = false;
  for (std::uint32_t at = loop.start; at < branch; ++at) {
    const Instruction& step = code[at];
    loop.cycles += step.cycles;
    if (step.op == Op::kNop || (step.op == Op::kJump && step.k == at + 1)) continue;
    const bool subtracts_one = (step.op == Op::kSubi || step.op == Op::kSbiw) && step.k == 1;
    const bool fits =
        loop.width == 0 ? subtracts_one || step.op == Op::kDec : borrows && step.op == Op::kSbci && step.k == 0;
    if (!fits || !add_byte(loop, step.d)) return {};
    if (step.op == Op::kSbiw) add_byte(loop, step.d + 1);
    borrows = step.op != Op::kDec;
  }
  return loop.width > 0 ? std::optional(loop) : std::nullopt;
}

std::int64_t CountedLoop::skip(std::uint8_t* cpu_registers, std::int64_t budget) const {
  std::int64_t count = 0;
  for (int byte = 0; byte < width; ++byte) count |= std::int64_t{cpu_registers[registers[byte]]} << 8 * byte;
  const std::int64_t rounds = std::min(count, budget / cycles) - 1;
  if (rounds <= 0) return 0;
  for (int byte = 0; byte < width; ++byte) {
    cpu_registers[registers[byte]] = static_cast<std::uint8_t>((count - rounds) >> 8 * byte);
  }
  return rounds * cycles;
}

}  // namespace vfdsim::avr
