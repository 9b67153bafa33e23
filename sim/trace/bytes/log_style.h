// Whether a text is a byte log, and which of its lines are frames.
#pragma once

#include "sim/trace/bytes/log_lines.h"

namespace vfdsim {

struct LogStyle {
  LogNotation notation;
  std::optional<std::string> label = "";  // of the frames; nothing where each has a label of its own
  bool answers_are_frames = false;        // a sniffer's RX is what the host sent
  bool takes_bare_lines = true;
  std::string ambiguity;  // another way in which the log could be read

  bool holds_frame(const LogLine& line) const {
    return (!label || line.label == *label) && (takes_bare_lines || !line.is_bare);
  }
};

/// Judges by the lines at the start of a text. Empty unless most of them can be read as frames.
std::optional<LogStyle> recognise_byte_log(std::string_view head);

}  // namespace vfdsim
