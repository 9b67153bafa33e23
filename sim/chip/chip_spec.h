// What the rest of the program knows of a kind of chip.
#pragma once

#include <functional>
#include <map>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "sim/base/dots.h"
#include "sim/check/rule.h"
#include "sim/chip/bus.h"

namespace vfdsim {

class Chip;
class Core;

/// A group of output pins. With `bit_names` they are separate pins, and not a vector.
struct OutputSpec {
  std::string_view name;
  int width;
  std::vector<std::string_view> bit_names;
};

/// A bus of a chip, with the rules that hold on it.
struct Interface {
  BusSpec bus;
  std::span<const TimingRule> timing;
  std::vector<const Rule*> rules;
  std::map<std::string_view, Time> stimulus_timing;  // a stimulus's defaults, comfortably within the limits
  struct {
    Time pulse = 10 * kMicrosecond, recovery = 0;
  } stimulus_reset;
  OutputSpec read_pins;  // on which the chip answers; no width if it cannot be read
  struct {
    Time low = 0, high = 0;
  } answer_delay;  // the longest, from the clock or strobe edge
  /// Where registers are chosen by RS and R/W: the byte that carries them on a serial bus.
  Byte (*start_byte)(bool is_data, bool is_read) = nullptr;
};

/// How a chip is ordered and wired.
struct ChipSetup {
  std::int64_t fosc = 0;  // 0 for the typical value
  std::string rom;        // a built-in ROM's number or a file; empty for the default
  std::string bus;
  int grids = 0;  // 0 for the default
  std::map<std::string, bool, std::less<>> straps;
};

/// What one serial frame would be to a chip.
struct FrameFit {
  int misfits = 0;  // 1 for what may be a driver's mistake, and more for what hardly can
  std::string why;  // of the misfits
  bool switches_on = false;
  bool writes_ram = false;
  bool reads = false;
  /// What the chip makes of a doubtful frame.
  enum class Harm { kNone, kClearsTooFar, kFinding } harm = Harm::kNone;
};

/// A rated range of VDD, with the input levels in it as percentages of VDD.
struct Supply {
  int lowest_millivolts;
  int highest_millivolts;
  int high_percent = 70;
  int low_percent = 30;
  std::vector<std::string_view> strict_pins;  // those that need 80 % and 20 %
};

/// The name on a package. It may be another maker's twin of the chip that is modelled.
struct Part {
  std::string name;
  std::string note;  // whose limits apply, and what else differs; empty for the modelled chip itself
};

struct ChipSpec {
  std::string_view name;  // of the model
  Part part;
  std::vector<Interface> interfaces;
  std::vector<OutputSpec> outputs;
  std::vector<std::string_view> straps;
  std::vector<int> grid_choices;  // empty where a command sets the number of digits
  struct {
    std::int64_t lowest, typical, highest;
  } fosc;
  int most_grids;
  int segments;  // of a grid in a Picture
  int dot_rows;  // 0 for a chip that drives custom glass
  struct {
    int strobes, inputs, switches;
  } keys;
  int leds = 0;
  std::string default_rom;
  std::vector<Supply> supplies;  // rising
  /// The same part with the figures that hold below 4.5 V, where any differ.
  const ChipSpec* at_low_supply = nullptr;
  std::function<FrameFit(const std::vector<Byte>& frame)> assess_frame;
  std::function<void(ChipSetup& setup)> apply_straps;  // sets the bus and grids that straps choose; throws InputError
  std::function<std::unique_ptr<Core>(const ChipSetup& setup)> make_core;
  bool boards_reverse_digits = false;  // whether the highest grid is often the leftmost digit

  /// By its bus's name; the first for "". Throws InputError.
  const Interface& interface(std::string_view bus) const;
  const ChipSpec& at_supply(int millivolts) const {
    return at_low_supply != nullptr && millivolts < 4500 ? *at_low_supply : *this;
  }
};

struct InputLevels {
  int high_millivolts;  // VIH
  int low_millivolts;   // VIL
};

bool is_rated_supply(const ChipSpec& spec, int millivolts);
/// Outside the ratings, by the percentages of the nearest one.
InputLevels input_levels(const ChipSpec& spec, std::string_view pin, int supply_millivolts);

/// A pin's number, by its name in any letter case. Throws InputError.
int find_pin(const BusSpec& bus, std::string_view name);

/// Throws InputError unless straps can give the chip so many grids.
void check_grids(const ChipSpec& spec, int grids);

/// The typical frequency for 0. Throws InputError for one that cannot be simulated.
std::int64_t choose_fosc(const ChipSpec& spec, std::int64_t fosc);

}  // namespace vfdsim
