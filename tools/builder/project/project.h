// Whatever the user names, as the one value that the builders take.
#pragma once

#include <cstdint>

#include "sim/check/doubt.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim {

/// It joins a build once one of its headers has been included.
struct Library {
  fs::path folder;
  std::vector<fs::path> include_folders;
  std::vector<fs::path> headers;
  std::vector<fs::path> sources;
  std::string name;           // as library.properties gives it
  std::string architectures;  // as library.properties lists them; empty for any
  bool is_archive = false;    // only those of its sources are linked that the rest refers to
};

/// A compiler's flag, as a build file gives it.
struct BuildFlag {
  std::string text;
  SourceLine place;
  bool is_local = false;  // it is for only some of the sources
};

/// All its paths are absolute.
struct Project {
  enum class Kind { kBinary, kPython, kArduino, kOwnMain };

  Kind kind = Kind::kOwnMain;
  std::string name;   // for messages
  std::string title;  // what it was found to be, and what was assumed
  fs::path folder;
  std::string mcu;             // as --mcu would say; empty if nothing does
  std::int64_t hertz = 0;      // likewise
  std::vector<fs::path> tabs;  // a sketch's, the main one first
  std::vector<fs::path> sources;
  std::vector<fs::path> include_folders;  // for Python, those of its modules
  std::vector<std::string> macros;        // NAME or NAME=VALUE
  std::vector<std::string> preprocessor_flags;
  std::map<fs::path, std::vector<std::string>>
      local_flags;                        // for the preprocessor, by the folder whose sources get them
  std::vector<BuildFlag> unsorted_flags;  // until `classify_flags` has turned them into the next two, or into doubts
  std::vector<std::string> code_flags, link_flags;  // for avr-gcc
  std::vector<Library> libraries;                   // in falling rank
  std::vector<std::string> hal_headers;             // those that an STM32 project has switched on
  std::vector<Doubt> doubts;                        // about the settings that are not followed
  bool compiles_every_source = false;  // even one that another includes; it does unless the sources are a guess
  std::vector<fs::path> first_include_folders;  // which are searched before the platform's
};

}  // namespace vfdsim
