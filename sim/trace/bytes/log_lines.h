// The lines of a sniffer's byte log, as people paste them.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/io/exact_time.h"

namespace vfdsim {

/// How a log writes its numbers.
struct LogNotation {
  bool is_decimal = false;         // where there is no prefix
  bool begins_with_count = false;  // a first word of decimal digits is a timestamp, and no byte
  bool joins_bytes = false;        // so that 104865 is three bytes, as C03F06 always is
};

struct LogLine {
  enum class Kind { kBlank, kProse, kFrame, kAnswer, kBad };
  enum class Part { kWhole, kCommand, kData };

  Kind kind = Kind::kBlank;
  Part part = Part::kWhole;
  std::string label;  // without times, numbers, and words such as TX that any bus's log may have
  std::vector<std::uint8_t> bytes;
  std::size_t plain_bytes = 0;  // those that have two digits or a prefix, and so are no table's 0 or 1
  bool shows_hex = false;       // by a letter, a prefix or a leading zero
  bool is_padded = false;       // has a byte such as 06
  bool is_joined = false;
  bool is_bare = true;                // has no label of either kind
  std::optional<Femtoseconds> stamp;  // where its unit is known
  std::string decoder;                // sigrok-cli's "spi-1"
  std::string bad_word;
};

LogLine parse_log_line(std::string_view line, const LogNotation& notation);

}  // namespace vfdsim
