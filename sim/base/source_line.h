#pragma once

#include <string>

namespace vfdsim {

/// A line in one of the user's files.
struct SourceLine {
  std::string file;
  int line = 0;
  std::string text;  // empty until the line is prepared for a report

  bool is_same_line(const SourceLine& other) const { return line == other.line && file == other.file; }
};

/// "driver.c:20"
inline std::string format_place(const SourceLine& source) { return source.file + ':' + std::to_string(source.line); }

}  // namespace vfdsim
