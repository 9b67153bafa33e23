#pragma once

#include <map>
#include <set>

#include "sim/mcu/avr/cpu/instruction.h"

namespace vfdsim::avr {

/// One function's instructions, and the ways from each to the next. Places are word addresses.
class FunctionCode {
 public:
  FunctionCode(std::span<const std::uint16_t> flash, std::uint32_t start, std::uint32_t end, const CpuTraits& traits);

  const std::map<std::uint32_t, Instruction>& instructions() const { return instructions_; }
  bool holds(std::uint32_t word) const { return instructions_.contains(word); }
  /// The instruction that lies before the one at `word`, if the two lie in this function.
  const std::pair<const std::uint32_t, Instruction>* before(std::uint32_t word) const;

  /// Instructions that can all reach each other.
  struct Cycle {
    std::set<std::uint32_t> words;
    std::set<std::uint32_t> entries;  // one near each way in from outside
    bool is_endless = true;           // nothing leads out of it, but to a halt
  };
  std::vector<Cycle> cycles() const;

 private:
  using Edges = std::multimap<std::uint32_t, std::uint32_t>;

  static std::set<std::uint32_t> reached_from(std::uint32_t word, const Edges& edges);
  std::uint32_t end_of_straight_run(std::uint32_t word) const;
  bool only_halts(std::uint32_t word) const;

  std::map<std::uint32_t, Instruction> instructions_;
  Edges next_, previous_;
};

}  // namespace vfdsim::avr
