#include "sim/trace/bytes/log_style.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "sim/base/text.h"
#include "sim/trace/io/csv_rows.h"
#include "sim/trace/table/table_cells.h"

namespace vfdsim {
namespace {

using LogLines = std::vector<std::string_view>;

constexpr std::string_view kCellSeparators = ";\t|,";

/// How many headings a line has if it could head a table, whose channels may well be named as bytes are: A0, DB.
std::size_t count_headings(std::string_view line) {
  const std::string first = to_lower(trim(line.substr(0, line.find_first_of(kCellSeparators))));
  if (first.empty() || first.find_first_of("0123456789:#{") != std::string::npos ||
      !parse_log_line(first, {}).bytes.empty())
    return 0;
  const auto separators =
      std::ranges::count_if(line, [](char c) { return kCellSeparators.find(c) != std::string::npos; });
  return separators > 0 ? separators + 1 : first.starts_with("time") ? split_words(line).size() : 0;
}

/// Whether a cell after the first holds a measurement, as 4,96 does between semicolons.
bool holds_measurements(std::string_view line) {
  const auto is_measured = [](std::string_view cell) {
    return parse_volts_cell(cell) || (cell.find_first_of(".,") != std::string_view::npos && scale_decimal(cell, 1));
  };
  CsvCells splitter;
  return std::ranges::any_of(std::string_view(";\t|, "), [&](char separator) {
    const auto& cells = splitter.split(line, separator);
    return cells.size() > 1 && (scale_decimal(cells[0], 1) || parse_time_with_unit(cells[0])) &&
           std::any_of(cells.begin() + 1, cells.end(), is_measured);
  });
}

/// The lines that share a label.
struct LineFamily {
  std::size_t lines = 0;
  std::size_t bytes = 0;
  std::size_t plain_bytes = 0;
  std::set<std::size_t> lengths;
  bool shows_hex = false;

  void add(const LogLine& line) {
    ++lines;
    bytes += line.bytes.size();
    plain_bytes += line.plain_bytes;
    lengths.insert(line.bytes.size());
    shows_hex = shows_hex || line.shows_hex;
  }
  /// Whether these look like bytes. One decimal number a line, as in "T: 71", does not.
  bool is_convincing() const { return shows_hex || bytes > lines; }
};

/// A way to read the lines, and how many of them it explains.
struct LogGuess {
  LogStyle style;
  LineFamily frames;
  std::size_t unread = 0;
  bool is_table = false;
};

/// The frames are the lines with no label or a bus's; failing those, the lines of the label that has the most bytes.
LogGuess guess_with(const LogLines& lines, const LogNotation& notation) {
  LogGuess guess{{notation}};
  std::map<std::pair<bool, std::string>, LineFamily> families{{{false, ""}, {}}};  // by answer or not, and label
  std::map<std::string, std::size_t> bad_lines;
  LineFamily all;
  LineFamily bare;
  std::size_t headings = 0;
  for (const std::string_view line : lines) {
    const LogLine parsed = parse_log_line(line, notation);
    if (all.lines == 0 && count_headings(line) > 1) {
      headings = std::max(headings, count_headings(line));
    } else if (parsed.kind == LogLine::Kind::kBad) {
      ++bad_lines[parsed.label];
    } else if (parsed.kind == LogLine::Kind::kFrame || parsed.kind == LogLine::Kind::kAnswer) {
      families[{parsed.kind == LogLine::Kind::kAnswer, parsed.label}].add(parsed);
      if (parsed.kind == LogLine::Kind::kFrame) all.add(parsed);
      if (parsed.is_bare) bare.add(parsed);
    }
  }
  const auto& [key, best] = *std::ranges::max_element(families, {}, [](const auto& entry) {
    const auto& [is_answer, label] = entry.first;
    // What the chip answers on DOUT or MISO has a label, and is never the frames.
    const bool convinces = entry.second.is_convincing() && (!is_answer || label.empty());
    return std::tuple(convinces, !is_answer, label.empty(), entry.second.bytes);
  });
  guess.frames = best;
  guess.unread = bad_lines[key.second];
  guess.style.answers_are_frames = key.first;
  guess.style.label = key.second;
  guess.style.takes_bare_lines = bare.is_convincing() || !best.is_convincing() || bare.lines >= best.lines;
  if (!key.first && !key.second.empty() && best.lines == 1 && all.lines > 1) {
    guess.frames = all;
    guess.style.label.reset();
    guess.style.ambiguity = "its lines have different labels, and all were taken as frames; remove those that are none";
  }
  // A table has a heading for each number, or else many rows of one length.
  constexpr std::size_t kManyRows = 8;
  const std::size_t longest = best.lengths.empty() ? 0 : *best.lengths.rbegin();
  const bool is_grid =
      !best.shows_hex && key.second.empty() && best.lines >= kManyRows && best.lengths.size() == 1 && longest > 2;
  guess.is_table = is_grid || (headings > 1 && longest <= headings);
  return guess;
}

/// The decimal numbers that begin the lines of bytes, if all have one before their bytes and they never fall.
std::vector<std::uint64_t> leading_counts(const LogLines& lines) {
  std::vector<std::uint64_t> counts;
  for (const std::string_view line : lines) {
    const LogLine hex = parse_log_line(line, {.begins_with_count = true});
    const LogLine counted = hex.bytes.empty() ? parse_log_line(line, {true, true}) : hex;
    const std::string_view text = trim(line).substr(trim(line).starts_with('"') ? 1 : 0);
    const auto count = parse_unsigned(text.substr(0, text.find_first_of(" \t,;|\"")));
    const bool has_bytes = counted.kind == LogLine::Kind::kFrame;
    if (count ? !has_bytes && counted.kind == LogLine::Kind::kBlank && *count <= UINT8_MAX
              : has_bytes && counted.label.empty())
      return {};
    if (count && has_bytes && !counted.stamp) counts.push_back(*count);
  }
  return std::ranges::is_sorted(counts) ? counts : std::vector<std::uint64_t>{};
}

}  // namespace

std::optional<LogStyle> recognise_byte_log(std::string_view head) {
  const LogLines lines = split(head, '\n');
  LogNotation notation;
  bool has_prefixes = false;
  for (const std::string_view line : lines) {
    const LogLine parsed = parse_log_line(line, {});
    if (!parsed.decoder.empty()) return LogStyle{};
    if (line.starts_with("#include")) return {};
    notation.joins_bytes = notation.joins_bytes || (parsed.is_joined && parsed.label.empty());
    has_prefixes = has_prefixes || line.find("0x") != std::string_view::npos;
  }
  const std::vector<std::uint64_t> counts = leading_counts(lines);
  const auto best_guess = [&](bool begins_with_count) {
    notation.begins_with_count = begins_with_count;
    LogGuess hex = guess_with(lines, notation);
    LogGuess decimal = guess_with(lines, {true, begins_with_count});
    if (!hex.frames.shows_hex && decimal.frames.bytes > hex.frames.bytes) return decimal;
    if (!hex.frames.shows_hex)
      hex.style.ambiguity = "its numbers were taken as hexadecimal, but could be decimal; write 0x before them";
    return hex;
  };
  // A leading number that is too large for a byte is a time. A smaller one is a byte, with a warning if they rise.
  LogGuess guess = best_guess(false);
  if (!counts.empty()) {
    const std::uint64_t largest_byte = guess.style.notation.is_decimal ? UINT8_MAX : 99;
    if (has_prefixes || counts.back() > largest_byte) {
      guess = best_guess(true);
    } else if (counts.front() != counts.back()) {
      guess.style.ambiguity = fmt::format(
          "the rising numbers that begin its lines were taken as commands, but could be times; write [{0}] for a time, "
          "or 0x before each byte",
          counts.front());
    }
  }
  const auto measured = static_cast<std::size_t>(std::ranges::count_if(lines, holds_measurements));
  // Serial.print(x, HEX) drops leading zeros, so not all bytes are plain.
  const bool is_mostly_bits =
      (guess.style.notation.is_decimal ? 20 : 3) * guess.frames.plain_bytes <= guess.frames.bytes;
  if (guess.frames.lines <= guess.unread + measured || is_mostly_bits || guess.is_table) return {};
  return guess.style;
}

}  // namespace vfdsim
