// The report in each of its formats.
#pragma once

#include <string>

#include "sim/check/transfer.h"
#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {

std::string format_text(const Report& report, const Terminal& terminal);
std::string format_json(const Report& report);
/// One line of --transfers.
std::string format_json(const Transfer& transfer, const std::string& text);

/// A finding in one line: count, first time, message, command and fix.
std::string summarise(const Finding& finding);
/// "This also causes: chained-command (3), dark-display."
std::string list_consequences(const Report& report);
/// What follows the verdict in a heading: "breaks tCSH".
std::string explain_verdict(const Report& report);
/// The same for one of several displays.
std::string explain_own_verdict(const Report& report);
/// Whole lines on the places that ran and those that did not; empty if they are not known.
std::string explain_coverage(const FirmwareReport& firmware);
/// The shortest interval less the limit: "+10.5 us".
std::string format_margin(const RuleTiming& rule);
/// The answer to "but it works on my desk", where a datasheet's limit is broken; otherwise empty.
std::string_view explain_why_it_matters(const Report& report);
std::string explain_headroom(const Report& report);

}  // namespace vfdsim
