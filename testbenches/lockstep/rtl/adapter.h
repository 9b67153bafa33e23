// All that lock-step and its tests know of a chip beyond its ChipSpec. Each file in chips/ defines one.
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "testbenches/lockstep/rtl/rtl_chip.h"

namespace vfdsim::lockstep {

/// What a byte of a serial frame is to the chip. A frame begins with a kCommand.
enum class ByteRole {
  kCommand,
  kOperand,  // the rest of a command
  kData,     // from here to the frame's end
  kRead,     // likewise
};

/// A command, and how many data bytes follow it.
struct Fill {
  Byte command;
  int data = 0;
};

/// A range of commands in random traffic.
struct CommandRange {
  int weight;
  Byte first;
  int choices = 1;
  int most_data = 0;
  int least_data = 0;
};

struct Adapter {
  std::string_view chip;  // its ChipSpec's name
  std::string_view top;   // of rtl_ref/ and of this adapter's file
  std::unique_ptr<RtlChip> (*make)(const RtlSetup& setup);

  /// The role of the byte that follows a command. An operand is followed by `after_operand`.
  ByteRole (*role_after)(Byte command);
  ByteRole after_operand = ByteRole::kCommand;
  /// Which pins of the role kControl are selects, and which are strobes.
  std::vector<std::string_view> selects;
  std::vector<std::string_view> strobes;

  /// From docs/cycles.md.
  struct {
    int slot_cycles;
    int slots_at_power_on;
    int strobe_cycles = 0;
    int frames_a_key_scan = 0;
  } scan;

  Byte read_keys = 0;
  Byte read_switches = 0;
  /// Fills the RAM and shows it.
  std::vector<Fill> start_up;
  /// After reset, the last byte of these frames lights several segments of GR1.
  std::vector<std::vector<Byte>> lights_on;
  std::vector<CommandRange> commands;
  /// What the random tests run with. If empty, they vary only the oscillator.
  std::vector<ChipSetup> variants;
};

template <typename Top>
std::unique_ptr<RtlChip> make_top(const RtlSetup& setup) {
  return std::make_unique<Top>(setup);
}

/// The build lists them, from the files in chips/.
std::span<const Adapter> all_adapters();

/// Throws InputError.
const Adapter& adapter_of(const ChipSpec& chip);

/// With the ROM and straps that `make_module` would give the model. Throws InputError.
std::unique_ptr<RtlChip> make_rtl(const ChipSpec& chip, const ChipSetup& setup);

}  // namespace vfdsim::lockstep
