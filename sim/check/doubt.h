#pragma once

#include <array>
#include <optional>
#include <string>

#include "sim/base/source_line.h"
#include "sim/check/rule.h"

namespace vfdsim {

/// Something that was dropped, ignored or not simulated, and that could bear on the bus. A run with a doubt cannot
/// pass, unless the user waives the doubt's kind.
struct Doubt {
  std::string_view kind;  // the name of a Rule, which is what --waive takes
  std::string cause;      // one plain sentence, without a capital or a full stop
  std::optional<SourceLine> place;
  std::string remedy;  // how to settle it, if there is a way
  /// The errors that the run found may come from this gap and not from the program, so they are not certain either.
  bool may_cause_errors = false;
};

inline constexpr Rule kNoBytes{"no-bytes", Severity::kWarning, "No usable byte reached the chip."};
inline constexpr Rule kNoEdges{"no-edges", Severity::kWarning, "The file holds bytes and no clock edges."};
inline constexpr Rule kBuildSetting{"build-setting", Severity::kWarning,
                                    "The project's build has a setting that vfdsim does not follow."};
inline constexpr Rule kResetPin{"reset-pin", Severity::kWarning,
                                "A pin may be the chip's reset, and would then break a limit."};
/// The kinds of doubt that have no finding of the same name.
inline constexpr std::array kDoubtKinds{&kNoBytes, &kNoEdges, &kBuildSetting, &kResetPin};

}  // namespace vfdsim
