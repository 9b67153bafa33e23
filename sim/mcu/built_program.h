#pragma once

#include <filesystem>
#include <memory>

#include "sim/check/doubt.h"
#include "sim/mcu/left_out.h"
#include "sim/mcu/mcu_program.h"
#include "sim/mcu/source/source_index.h"

namespace vfdsim {

/// The builder's result, which can be run any number of times.
struct BuiltProgram {
  std::shared_ptr<SourceIndex> source;
  std::unique_ptr<McuProgram> mcu;
  std::vector<std::string> files;  // the user's, from which it was made
  /// Whether a file belongs to a library, and not to the program itself.
  std::function<bool(const std::string& file)> is_of_a_library;
  std::string found;  // "Clock/src: a PlatformIO project"; empty if it is just what was named
  std::vector<Doubt> doubts;
  LeftOut left_out;
  bool has_unread_lines = false;  // its file gives source lines that this build of vfdsim cannot read

  std::string archive;             // the ZIP that it came from, as the user named it
  std::string unpacked_in;         // the temporary folder
  std::shared_ptr<void> unpacked;  // owns that folder, and removes it

  /// Replaces the temporary folder's name in `text` with the ZIP's.
  std::string with_archive_name(const std::string& text) const;
  /// A real path as a report shows it: from the current folder, if it lies within that.
  std::string shown_path(const std::string& path) const;
  /// Shortens the line's path in that way, and adds the line's text.
  SourceLine shown(SourceLine line) const;
  /// The innermost of the user's lines that led to a site, with its real path.
  std::optional<SourceLine> line_of(Site site) const;
  /// The same line, as a report shows it.
  std::optional<SourceLine> shown_line_of(Site site) const;
};

}  // namespace vfdsim
