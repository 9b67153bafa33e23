#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <vector>

#include "sim/trace/pins/wire_steps.h"

namespace vfdsim {

/// Notices, cheaply and before any bus is known, that firmware may be waiting for a chip's answer.
class ReadSpotter {
 public:
  using Commands = std::bitset<256>;

  /// `read_commands` has the first bytes of the frames that are answered, with the least significant bit first.
  ReadSpotter(std::size_t pins, const Commands& read_commands)
      : read_commands_(read_commands), slot_of_(pins, kNoSlot), reads_(pins) {}

  void see(int pin, bool is_low);
  /// The select of an open frame that began with a read command. Each frame is reported once.
  std::optional<int> spot();

  void note_read(int pin);
  /// A chip's answer is read only within its frames, and a button at any time.
  bool was_read_outside_frames(int pin, int select) const {
    return slot_of_[select] != kNoSlot && ((reads_[pin].high_at_reads >> slot_of_[select]) & 1) != 0;
  }
  /// Whether the pin is polled like a button: it is read very often, and not once for each clock of a frame.
  bool is_only_polled(int pin) const { return reads_[pin].count >= kReadsOfAPoll && reads_[pin].clocked_frames < 2; }

 private:
  static constexpr int kNoSlot = -1;
  static constexpr std::size_t kSamplesKept = 64;

  static constexpr std::uint32_t kReadsOfAPoll = 1024;  // more than the bits of two of the longest frames
  static constexpr std::uint32_t kReadsOfAFrame = 7;

  struct Reads {
    std::uint64_t high_at_reads = 0;  // a bit a slot
    std::uint32_t count = 0;          // up to kReadsOfAPoll
    std::uint32_t clocked_frames = 0;
    std::array<std::uint64_t, kReadsOfAFrame + 1> falls_before{};  // the latest reads, oldest first
  };

  /// The recent history of a pin that has moved.
  struct Slot {
    int pin = 0;
    std::uint32_t rises = 0;
    std::uint64_t last_fall = 0;  // its number among all falls
    std::array<std::uint64_t, kSamplesKept> low_at_rises{};
    std::array<std::uint32_t, WireSteps::kMostWires> rises_before_fall{};  // every slot's
  };

  std::uint64_t in_use() const {
    return slots_.empty() ? 0 : ~std::uint64_t{0} >> (WireSteps::kMostWires - slots_.size());
  }
  bool has_clocked_each_read(const Reads& reads) const;
  bool began_with_read(const Slot& select, std::size_t clock) const;

  Commands read_commands_;
  std::vector<int> slot_of_;  // by pin
  std::vector<Slot> slots_;
  std::vector<Reads> reads_;  // by pin
  std::uint64_t falls_ = 0;
  std::uint64_t low_ = 0;
  std::uint64_t reported_ = 0;
  bool has_new_rise_ = false;
};

}  // namespace vfdsim
