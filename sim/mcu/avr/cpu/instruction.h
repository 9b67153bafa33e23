// The AVR's instructions, decoded once before the run.
#pragma once

#include <cstdint>
#include <span>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

// clang-format off
enum class Op : std::uint8_t {
  kAdd, kAdc, kSub, kSbc, kCp, kCpc, kSubi, kSbci, kCpi, kAdiw, kSbiw, kInc, kDec, kNeg,
  kAnd, kAndi, kOr, kOri, kEor, kCom, kAsr, kLsr, kRor, kSwap,
  kMul, kMuls, kMulsu, kFmul, kFmuls, kFmulsu,
  kMov, kMovw, kLdi, kLoad, kStore, kLdd, kStd, kLdIncrement, kLdDecrement, kStIncrement, kStDecrement,
  kPush, kPop, kLpm, kElpm,
  kBset, kBclr, kBst, kBld, kSbi, kCbi,
  kCpse, kSbrc, kSbrs, kSbic, kSbis, kBrbs, kBrbc,
  kJump, kCall, kIjmp, kIcall, kRet, kReti,
  kNop, kSleep, kWdr, kSpm,
  // Special cases of the above:
  kCountedLoop,   // the BRNE of a loop that does nothing but count down
  kJumpToItself,
  kTailCall,      // a jump to the start of another function
  kReserveStack,  // RCALL .+0
  kLeftOut,       // a BREAK that stands for code that was left out
  kMadeUp,        // asks for a value that missing code would have given
  kBreakpoint,    // stands in for an instruction until that has run
  // These are not instructions:
  kBad,
  kOutside,       // flash that the program does not fill
};
// clang-format on

struct Instruction {
  Op op = Op::kOutside;
  std::uint8_t d = 0;       // the register that is written or stored
  std::uint8_t r = 0;       // a second register, a pointer's low register, or a bit's mask
  std::uint8_t words = 1;   // its length
  std::uint8_t cycles = 1;  // without what a taken branch or a skip adds
  std::uint32_t k = 0;      // a constant, a data address, or a word address in flash
};

/// The instruction at word `address`.
Instruction decode(std::span<const std::uint16_t> flash, std::uint32_t address, const CpuTraits& traits);

}  // namespace vfdsim::avr
