#pragma once

#include <string>
#include <vector>

namespace vfdsim {

/// What a program was run without, since it needs headers or modules that are missing.
struct LeftOut {
  /// In the order of their weight.
  enum class Bearing {
    kCallsDisplay,  // it moves pins, or calls what does
    kGivesValue,    // it sets something that such code reads
    kNoneSeen,
  };
  struct Code {
    Bearing bearing;
    std::string file;
    int line;

    auto operator<=>(const Code&) const = default;  // NOLINT(modernize-use-nullptr): it means the 0 in `< 0`
  };

  /// "display", "value" or "none"
  static std::string_view name_of(Bearing bearing);
  /// From a program that drops its code as it runs: "missing network", or a bearing's name with the line.
  void take_note(std::string_view note, const std::string& file, int line);
  /// "WiFi.h is missing, so code was dropped in ..."
  std::string summary() const;

  std::vector<std::string> missing;
  std::vector<Code> dropped;  // sorted
};

}  // namespace vfdsim
