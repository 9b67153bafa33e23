#pragma once

#include <string>
#include <vector>

namespace vfdsim {

/// What a program was run without, since it needs headers or modules that are missing.
struct LeftOut {
  /// In the order of their weight.
  enum class Effect {
    kCallsDisplay,  // it moves pins, or calls what does
    kGivesValue,    // it sets something that such code reads
    kNoneSeen,
  };
  struct Code {
    Effect effect;
    std::string file;
    int line;

    auto operator<=>(const Code&) const = default;  // NOLINT(modernize-use-nullptr): it means the 0 in `< 0`
  };

  /// "display", "value" or "none"
  static std::string_view name_of(Effect effect);
  /// From a program that drops its code as it runs: "missing network", or a effect's name with the line.
  void take_note(std::string_view note, const std::string& file, int line);
  /// "WiFi.h is missing, so code was dropped in ..."
  std::string summary() const;

  std::vector<std::string> missing;
  std::vector<Code> dropped;  // sorted
};

}  // namespace vfdsim
