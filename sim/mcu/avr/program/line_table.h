#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "sim/mcu/mcu_program.h"

namespace vfdsim::avr {

/// For each word of flash, the lines of the user's own files that it was compiled from and inlined into.
class LineTable {
 public:
  /// Gives the name under which the user knows a file that the compiler read; empty if it is not the user's.
  using Owner = std::function<std::string(const std::string& path)>;

  /// Each number stands for a line with the calls that were inlined around it. They begin at 1; 0 is none.
  std::uint32_t number_at(std::uint32_t word) const { return word < numbers_.size() ? numbers_[word] : 0; }
  /// The innermost first.
  std::vector<SourceLine> lines(std::uint32_t number) const;

  /// Damaged debugging information gives fewer lines, and no error.
  void read_dwarf(std::string_view elf, const Owner& owner);
  static bool can_read_dwarf();
  void read_stabs(std::string_view entries, std::string_view strings, const Owner& owner);

 private:
  class DwarfReader;

  struct Entry {
    SourceLine line;
    std::uint32_t outer;
  };

  static std::string path_from(std::string_view folder, std::string_view file);
  /// For the bytes from `start` to before `end`, inside any line that they have so far.
  void assign(std::uint64_t start, std::uint64_t end, const std::string& file, int line);

  std::vector<std::uint32_t> numbers_;
  std::vector<Entry> entries_;
  std::map<std::tuple<std::string, int, std::uint32_t>, std::uint32_t> known_;
};

/// An Owner for programs that were built elsewhere: all but the toolchain's and the Arduino core's files.
std::string unless_system_file(const std::string& path);

}  // namespace vfdsim::avr
