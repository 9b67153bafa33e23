#pragma once

#include <memory>
#include <string>

#include "sim/check/doubt.h"
#include "sim/mcu/left_out.h"

namespace vfdsim {

/// How a program came to be from what the user named.
struct Origin {
  std::string found;  // "Clock/src: a PlatformIO project"; empty if it is just what was named
  LeftOut left_out;
  std::vector<Doubt> doubts;       // about the build
  bool has_unread_lines = false;   // its file gives source lines that this build of vfdsim cannot read
  std::string archive;             // the ZIP, as it was named
  std::string unpacked_in;         // the temporary folder
  std::shared_ptr<void> unpacked;  // which lasts as long as this does

  /// With the ZIP's name in place of the temporary folder's.
  std::string as_named(const std::string& text) const;
};

}  // namespace vfdsim
