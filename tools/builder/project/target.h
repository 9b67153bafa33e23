// Which MCU a project is for.
#pragma once

#include "tools/builder/project/project.h"

namespace vfdsim {

inline constexpr std::string_view kRecorderAdvice =
    "for any other, compile the display's driver for this computer with vfdsim/recorder.h, and give its trace to "
    "`vfdsim run`";

/// What --mcu may be on the AVR: the boards, then the MCUs.
std::vector<std::string> avr_target_names();
/// Whether --mcu takes that name.
bool is_known_mcu(const std::string& name);
/// Whether two names, each of a board or an MCU, stand for the same kind of AVR.
bool is_same_avr(const std::string& one, const std::string& other);

struct AvrBoard {
  std::string_view names;  // PlatformIO's, which are the Arduino IDE's names for the board and its processor, joined
  std::string_view mcu;
  int megahertz;
};
/// Takes a name in lower case. Null for an unknown board.
const AvrBoard* find_avr_board(const std::string& name);

/// The frequency in a macro's value, such as 8000000UL; or 0.
std::int64_t hertz_in(const std::string& value);

/// Sets the MCU and the clock of source code: from `given`, its project file, or else its includes and macros. Throws
/// InputError.
void choose_target(Project& project, const std::string& given);

/// Throws an InputError which says that there is no platform for `what`, and advises the recorder.
[[noreturn]] void refuse_lacking(const std::string& program, const std::string& what);

}  // namespace vfdsim
