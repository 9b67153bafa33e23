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
/// Each may be a board or an MCU.
bool is_same_avr(const std::string& one, const std::string& other);

/// Sets the MCU and the clock of source code: from `given`, its project file, or else its includes and macros. Throws
/// InputError.
void choose_target(Project& project, const std::string& given);

/// Throws InputError, with the way by the recorder.
[[noreturn]] void refuse_lacking(const std::string& program, const std::string& what);

}  // namespace vfdsim
