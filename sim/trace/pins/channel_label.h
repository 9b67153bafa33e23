// How well a channel's name fits a pin.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/chip/bus.h"

namespace vfdsim {

/// Best first.
enum class Fit { kExact, kDecorated, kAlias, kDecoratedAlias, kPrefixed, kPrefixedAlias };

struct NameFit {
  Fit fit;
  std::string prefix;  // "vfd" of "VFD STB"; empty also where it only names a probe, as in "D3 STB"
};

/// A channel's name taken apart once, to be compared with many pins.
class ChannelLabel {
 public:
  explicit ChannelLabel(std::string_view name);

  std::optional<NameFit> fit(const PinSpec& pin) const;
  /// Whether it is the pin's name or an alias, letter for letter in any case.
  bool is_listed_for(const PinSpec& pin) const;

 private:
  struct Reading {
    std::string prefix;
    std::string core;  // lower case, without separators
    bool prefixed;
    bool marked_active_low;
  };

  void add_readings(const std::vector<std::string>& words, bool marked_active_low);

  std::string name_;
  std::vector<Reading> readings_;
};

/// "D3", "Channel 3", "CH3", "DIO 3", "GPIO3", "PB3": a name that says where a wire is, and not what it does.
bool names_a_probe(std::string_view name);

}  // namespace vfdsim
