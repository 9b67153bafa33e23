#pragma once

#include <string>

#include "sim/mcu/mcu_program.h"
#include "sim/mcu/source/source_text.h"

namespace vfdsim::mend {

/// A wait in a platform's own words.
struct WaitCall {
  std::string code;   // a whole statement; empty where the platform is not known
  std::string needs;  // an #include or import that the file lacks
  Time lasts = 0;     // at least
};

/// The shortest that lasts for `least`, spelled as `file` spells its waits.
WaitCall call_to_wait(Time least, Dialect dialect, const SourceText& file);

}  // namespace vfdsim::mend
