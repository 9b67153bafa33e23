// What a report says of the glass beyond its last picture.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "models/glass/history.h"

namespace vfdsim {

struct GlassReport {
  struct Text {
    Time time;
    std::vector<std::string> lines;
  };

  Display display;  // at `time`, or else at the end; by the guess, if there is one
  std::optional<Time> time;
  std::string_view guessed_from;  // empty unless it is a guess
  bool knows_brightness = false;
  std::optional<Time> last_lit;  // when the last text that was not dark was complete
  std::vector<Text> last_texts;
  bool has_more_texts = false;
  std::vector<std::string> advice;

  bool is_guess() const { return !guessed_from.empty(); }
};

/// `board_command` is the one that would see the same traffic.
GlassReport report_glass(const Picture& picture, const GlassLayout& glass, const ChipSpec& chip,
                         const DisplayHistory& history, const std::vector<std::string>& strings,
                         const std::string& board_command);

/// Each in quotes, safe to print.
std::string quote_lines(const std::vector<std::string>& lines);

/// A display that merely ends in a dark phase needs no mending: the finding says when it was lit instead.
void mention_last_light(std::vector<AdvisedFinding>& findings, const DisplayHistory& history);

/// Options for `vfdsim board` with the text left to fill in, and the times from which to choose. Something must have
/// been lit.
std::string example_of_statement(const DisplayHistory& history, std::optional<Shape> shape);
std::string list_times_of_change(const DisplayHistory& history);

}  // namespace vfdsim
