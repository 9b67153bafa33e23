// The source lines in an ELF file, for every kind of MCU.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "sim/base/source_line.h"

namespace vfdsim {

/// Gives the name under which the user knows a file that the compiler read; empty if the file is not the user's.
using FileOwner = std::function<std::string(const std::string& path)>;

/// The code from `start` to before `end`.
struct CodeRange {
  std::uint64_t start;
  std::uint64_t end;
  SourceLine line;      // its file is empty if it is not the user's
  std::string inlined;  // the function, where this is the line of a call that was inlined
};

/// An inlined call comes before the code inside it. Damaged information gives fewer ranges, and no error.
std::vector<CodeRange> read_dwarf(std::string_view elf, const FileOwner& owner);
bool can_read_dwarf();

}  // namespace vfdsim
