// What only the end of a trace reveals about the glass.
#pragma once

#include <string>

#include "sim/check/glass_watch.h"
#include "sim/chip/picture.h"

namespace vfdsim {

/// Why a chip would show nothing.
struct Darkness {
  std::string cause;
  std::string fix;
  bool deliberate = false;
  bool may_have_missed_start_up = false;
};

inline Darkness never_switched_on(std::string cause, std::string fix) {
  return {.cause = std::move(cause), .fix = std::move(fix), .may_have_missed_start_up = true};
}

/// Raises unwritten-ram-shown for what no scan has reached yet, and dark-display with `if_dark` as its cause.
void judge_last_picture(Checker& checker, Time now, const Picture& shown, const GlassWatch& watch,
                        const Darkness& if_dark);

}  // namespace vfdsim
