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

/// The lines from `first` to `last` of one file.
struct LineRange {
  std::string file;
  int first = 0;
  int last = 0;

  bool holds(const SourceLine& place) const { return first <= place.line && place.line <= last && place.file == file; }
};

/// "driver.c:20"
inline std::string format_place(const SourceLine& source) { return source.file + ':' + std::to_string(source.line); }

}  // namespace vfdsim
