// The instructions that touch nothing but the CPU's registers, and that most of a run is spent on.
#pragma once

#include "sim/chip/oscillator.h"
#include "sim/mcu/avr/cpu/alu.h"
#include "sim/mcu/avr/cpu/instruction.h"

namespace vfdsim::avr {

struct Progress {
  const Instruction* next;
  Cycle cycle;
};

/// Runs `in`, or returns false if it is not such an instruction. `now` already counts its length and its cycles.
[[gnu::always_inline]] inline bool compute(const Instruction& in, std::uint8_t* registers, const Instruction* code,
                                           Progress& now) {
  std::uint8_t& d = registers[in.d];
  const std::uint8_t& r = registers[in.r];
  std::uint8_t& sreg = registers[kSreg];
  Alu alu(sreg);
  const auto with_sign = [](std::uint8_t value) { return static_cast<std::int8_t>(value); };
  const auto word = [registers](unsigned low) -> unsigned { return registers[low] | registers[low + 1] << 8; };
  const auto set_word = [registers](unsigned low, unsigned value) {
    registers[low] = static_cast<std::uint8_t>(value);
    registers[low + 1] = static_cast<std::uint8_t>(value >> 8);
  };
  const auto skip_if = [&now](bool condition) {
    if (condition) now = {now.next + now.next->words, now.cycle + now.next->words};
  };
  const auto branch_if = [&now, code](bool condition, std::uint32_t target) {
    if (condition) now = {code + target, now.cycle + 1};
  };
  switch (in.op) {
    case Op::kAdd: d = alu.add(d, r, 0); break;
    case Op::kAdc: d = alu.add(d, r, sreg & kCarry); break;
    case Op::kSub: d = alu.subtract(d, r); break;
    case Op::kSbc: d = alu.subtract_with_carry(d, r); break;
    case Op::kCp: alu.subtract(d, r); break;
    case Op::kCpc: alu.subtract_with_carry(d, r); break;
    case Op::kSubi: d = alu.subtract(d, in.k); break;
    case Op::kSbci: d = alu.subtract_with_carry(d, in.k); break;
    case Op::kCpi: alu.subtract(d, in.k); break;
    case Op::kAdiw: set_word(in.d, alu.add_to_word(word(in.d), static_cast<int>(in.k))); break;
    case Op::kSbiw: set_word(in.d, alu.add_to_word(word(in.d), -static_cast<int>(in.k))); break;
    case Op::kInc: d = alu.logic(d + 1, d == 0x7F); break;
    case Op::kDec: d = alu.logic(d - 1, d == 0x80); break;
    case Op::kNeg: d = alu.subtract(0, d); break;
    case Op::kAnd: d = alu.logic(d & r); break;
    case Op::kAndi: d = alu.logic(d & in.k); break;
    case Op::kOr: d = alu.logic(d | r); break;
    case Op::kOri: d = alu.logic(d | in.k); break;
    case Op::kEor: d = alu.logic(d ^ r); break;
    case Op::kCom: d = alu.complement(d); break;
    case Op::kAsr: d = alu.shift_right(d, d >> 7); break;
    case Op::kLsr: d = alu.shift_right(d, 0); break;
    case Op::kRor: d = alu.shift_right(d, sreg & kCarry); break;
    case Op::kSwap: d = static_cast<std::uint8_t>(d << 4 | d >> 4); break;
    case Op::kMul: set_word(0, alu.multiply(d, r, 0)); break;
    case Op::kMuls: set_word(0, alu.multiply(with_sign(d), with_sign(r), 0)); break;
    case Op::kMulsu: set_word(0, alu.multiply(with_sign(d), r, 0)); break;
    case Op::kFmul: set_word(0, alu.multiply(d, r, 1)); break;
    case Op::kFmuls: set_word(0, alu.multiply(with_sign(d), with_sign(r), 1)); break;
    case Op::kFmulsu: set_word(0, alu.multiply(with_sign(d), r, 1)); break;
    case Op::kMov: d = r; break;
    case Op::kMovw: set_word(in.d, word(in.r)); break;
    case Op::kLdi: d = static_cast<std::uint8_t>(in.k); break;
    case Op::kBclr: alu.set(in.r, 0); break;
    case Op::kBst: alu.set(kTransfer, (d & in.r) != 0 ? kTransfer : 0); break;
    case Op::kBld: d = static_cast<std::uint8_t>((sreg & kTransfer) != 0 ? d | in.r : d & ~in.r); break;
    case Op::kCpse: skip_if(d == r); break;
    case Op::kSbrc: skip_if((d & in.r) == 0); break;
    case Op::kSbrs: skip_if((d & in.r) != 0); break;
    case Op::kBrbs: branch_if((sreg & in.r) != 0, in.k); break;
    case Op::kBrbc: branch_if((sreg & in.r) == 0, in.k); break;
    case Op::kNop: break;
    default: return false;
  }
  return true;
}

}  // namespace vfdsim::avr
