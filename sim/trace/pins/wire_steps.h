#pragma once

#include <bit>
#include <span>
#include <vector>

#include "sim/trace/reader.h"

namespace vfdsim {

/// Groups changes into one step for each time, with a bit for each of the 64 busiest wires.
class WireSteps {
 public:
  static constexpr std::size_t kMostWires = 64;

  struct Step {
    Time time;
    std::uint64_t low;
    std::uint64_t high;
    std::uint64_t rose;
    std::uint64_t fell;
  };

  WireSteps(std::span<const Change> changes, std::span<const int> inverted);

  const std::vector<Step>& steps() const { return steps_; }
  /// By bit, the `tap` of its changes.
  const std::vector<int>& wires() const { return wires_; }
  /// 0 for a wire that never moves.
  std::uint64_t mask_of(int wire) const;

 private:
  std::vector<int> wires_;
  std::vector<Step> steps_;
};

/// Returns how many changes each tap has.
std::vector<std::size_t> count_changes(std::span<const Change> changes);

template <typename Visit>
void for_each_bit(std::uint64_t mask, Visit visit) {
  for (; mask != 0; mask &= mask - 1) visit(std::countr_zero(mask));
}

}  // namespace vfdsim
