#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <tuple>
#include <vector>

#include "sim/mcu/debug/dwarf.h"

namespace vfdsim::avr {

/// For each word of flash, the lines of the user's own files that it was compiled from and inlined into.
class LineTable {
 public:
  /// Each number stands for a line with the calls that were inlined around it. They begin at 1; 0 is none.
  std::uint32_t number_at(std::uint32_t word) const { return word < numbers_.size() ? numbers_[word] : 0; }
  /// The innermost first.
  std::vector<SourceLine> lines(std::uint32_t number) const;

  /// Whether the word was compiled from a sketch's loop() that was inlined.
  bool is_in_inlined_loop(std::uint32_t word) const;

  void add(const std::vector<CodeRange>& code);
  void read_stabs(std::string_view entries, std::string_view strings, const FileOwner& owner);

 private:
  struct Entry {
    SourceLine line;
    std::uint32_t outer;
  };

  static std::string path_from(std::string_view folder, std::string_view file);
  /// For the bytes from `start` to before `end`, inside any line that they have so far.
  void assign(std::uint64_t start, std::uint64_t end, const std::string& file, int line);

  std::vector<std::uint32_t> numbers_;
  std::vector<Entry> entries_;
  std::vector<CodeRange> inlined_loop_;
  std::map<std::tuple<std::string, int, std::uint32_t>, std::uint32_t> known_;
};

/// A FileOwner for programs that were built elsewhere: all but the toolchain's and the Arduino core's files.
std::string unless_system_file(const std::string& path);

}  // namespace vfdsim::avr
