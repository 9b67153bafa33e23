#pragma once

#include <deque>
#include <string>
#include <vector>

#include "sim/base/logic.h"
#include "sim/os/output_file.h"
#include "vfdsim/levels.h"
#include "vfdsim/time.h"

namespace vfdsim {

/// Streams a VCD in picoseconds. Of several values that a signal takes at one time, the last is written.
class VcdWriter {
 public:
  using Signal = std::size_t;

  /// Only times from `from` to `to` are written. VCD has no negative times, so those of a trace are shifted.
  VcdWriter(OutputFile& file, Time from, Time to);

  /// All signals come before the first value, and those of one scope together. "" is the top scope.
  Signal declare(const std::string& scope, const std::string& name, int width);

  /// Times may not fall.
  void set(Time time, Signal signal, Logic level) { set_bits(time, signal, std::string(1, to_char(level))); }
  void set(Time time, Signal signal, const Levels& levels);
  /// Most significant first.
  void set_bits(Time time, Signal signal, const std::string& bits);
  /// For a value that is known only afterwards. The signal's own times may not fall. The latest instants are held back
  /// for this, and a time before them is taken as the earliest.
  void set_since(Time time, Signal signal, const std::string& bits);

  /// Eight bits a character, as viewers read text. What is not printable ASCII becomes '?'.
  static std::string bits_of_text(std::u32string_view text);

  std::uint64_t bytes_written() const { return bytes_written_; }
  void finish(Time end);
  /// A time as the file has it.
  Time file_time(Time time) const { return time - zero_; }

  static constexpr const char* kTopScope = "vfdsim";

 private:
  struct Variable {
    std::string scope;
    std::string name;
    int width;
    std::string code;
    std::string value;
    std::string written;
  };

  struct Instant {
    Time time;
    std::string changes;
  };

  static void append_change(Variable& variable, std::string& changes);
  void advance(Time time);
  void write_held(std::size_t leaving);
  void write_header();
  void write_changes(Time time);

  OutputFile& file_;
  Time from_;
  Time to_;
  Time zero_;
  Time now_;
  bool began_ = false;
  Time last_written_ = 0;
  std::uint64_t bytes_written_ = 0;
  std::deque<Instant> held_;
  std::vector<Variable> variables_;
  std::vector<Signal> changed_;
};

}  // namespace vfdsim
