#pragma once

#include <string>

#include "tools/vfdsim/report/glass_report.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {

/// The display for a terminal: its text, and its dots or a table of its segments.
std::string format_display(const Display& display, const Terminal& terminal, const std::string& remark = "");

/// That, with the last texts and any advice on reading the glass.
std::string format_glass(const GlassReport& report, const Terminal& terminal);

}  // namespace vfdsim
