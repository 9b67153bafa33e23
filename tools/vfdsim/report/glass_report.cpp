#include "tools/vfdsim/report/glass_report.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/check/common_rules.h"
#include "sim/chip/font.h"
#include "tools/vfdsim/deduce/deduction.h"

namespace vfdsim {
namespace {

constexpr std::size_t kTextsListed = 5;

Time next_multiple(Time time, Time unit) { return time + (unit - time % unit) % unit; }

/// Short to read, and a time at which the entry stood.
Time onset_of(const DisplayHistory::Entry& entry) {
  const Time rounded = next_multiple(entry.from, kMicrosecond);
  return rounded < entry.to ? rounded : entry.from;
}

/// The easiest to type.
Time round_time_within(const DisplayHistory::Entry& entry) {
  for (Time unit = kSecond; unit > 1; unit /= 10) {
    if (const Time rounded = next_multiple(entry.from, unit); rounded < entry.to) return rounded;
  }
  return entry.from;
}

std::string typed_time(Time time) {
  std::string text = format_time(time);
  std::erase(text, ' ');
  return text;
}

/// The darkness before the first text is no news.
std::vector<DisplayHistory::Entry> since_first_light(const DisplayHistory& history) {
  const auto& entries = history.entries();
  return {std::ranges::find(entries, true, &DisplayHistory::Entry::is_lit), entries.end()};
}

Picture picture_of(const LitSegments& segments) {
  Picture picture{.text = {U""}};
  for (const std::uint64_t grid : segments) picture.grids.push_back(to_levels(grid));
  return picture;
}

void list_last_texts(GlassReport& report, const DisplayHistory& history, const deduce::Deduction* guess,
                     const ChipSpec& chip) {
  const std::vector<DisplayHistory::Entry> entries = since_first_light(history);
  std::vector<GlassReport::Text>& texts = report.last_texts;
  report.has_more_texts = history.count() > history.entries().size();
  for (std::size_t at = entries.size(); at-- > 0;) {
    const DisplayHistory::Entry& entry = entries[at];
    std::vector<std::string> lines = entry.text;
    if (guess != nullptr && deduce::can_read(*guess, entry.segments))
      lines = show(picture_of(entry.segments), guess->glass, chip).text;
    if (!texts.empty() && texts.front().lines == lines) {
      texts.front().time = onset_of(entry);
    } else if (texts.size() < kTextsListed) {
      texts.insert(texts.begin(), {onset_of(entry), lines});
    } else {
      report.has_more_texts = true;
      return;
    }
  }
}

void offer_reversal(GlassReport& report, const DisplayHistory& history) {
  const auto& lit = history.last_lit();
  if (!lit) return;
  const std::string& shown = report.display.is_lit() ? report.display.text[0] : lit->text[0];
  std::u32string reversed = from_utf8(trim(shown));
  std::ranges::reverse(reversed);
  if (to_utf8(reversed) == trim(shown)) return;
  report.advice.push_back(
      fmt::format("GR1 is drawn on the left. Most modules have it on the right: --reverse-digits reads \"{}\".",
                  printable(to_utf8(reversed))));
}

}  // namespace

std::string quote_lines(const std::vector<std::string>& lines) {
  std::vector<std::string> quoted;
  quoted.reserve(lines.size());
  for (const std::string& line : lines) quoted.push_back(fmt::format("\"{}\"", printable(line)));
  return fmt::format("{}", fmt::join(quoted, " "));
}

GlassReport report_glass(const Picture& picture, const GlassLayout& glass, const ChipSpec& chip,
                         const DisplayHistory& history, const std::vector<std::string>& strings,
                         const std::string& board_command) {
  GlassReport report{.display = show(picture, glass, chip)};
  if (const auto& lit = history.last_lit()) report.last_lit = lit->from;
  if (!report.display.is_unknown_glass()) {
    list_last_texts(report, history, nullptr, chip);
    if (glass.empty() && !glass.highest_grid_is_left && chip.boards_reverse_digits) offer_reversal(report, history);
  } else if (const auto guess = deduce::guess_from(history, strings, {}, deduce::segments_to_fit(chip));
             guess && deduce::can_read(*guess, lit_segments(picture, chip))) {
    report.guessed_from = guess->guessed_from;
    report.display = show(picture, guess->glass, chip);
    list_last_texts(report, history, &*guess, chip);
    report.advice = {"To save the guess, and then use it with --board board.toml:",
                     "  " + printable(board_command) + " > board.toml"};
  } else if (history.last_lit()) {
    report.advice = {list_times_of_change(history), "To make a board file, put what the glass read in place of TEXT:",
                     fmt::format("  {} {} > board.toml", printable(board_command), example_of_statement(history, {}))};
  }
  return report;
}

void mention_last_light(std::vector<AdvisedFinding>& findings, const DisplayHistory& history) {
  const auto dark = std::ranges::find(findings, kDarkDisplay.name, &Finding::rule);
  const auto& lit = history.last_lit();
  if (dark == findings.end() || !lit) return;
  dark->occurrences.front().message += fmt::format("; it was last lit from {} to {}{}", format_time(onset_of(*lit)),
                                                   format_time(next_multiple(lit->to, kMicrosecond)),
                                                   lit->segments.empty() ? ", and read " + quote_lines(lit->text) : "");
  const std::string look =
      fmt::format("to see or check the display as it was, pass --at {}", typed_time(round_time_within(*lit)));
  if (dark->severity == Severity::kNote) dark->advice.remedies.clear();
  dark->advice.remedies.push_back({look});
}

std::string example_of_statement(const DisplayHistory& history, std::optional<Shape> shape) {
  return fmt::format("{}--shows TEXT@{}",
                     shape ? "" : fmt::format("--type {} ", name_of(deduce::likeliest_shape(history))),
                     typed_time(round_time_within(history.last_lit().value_or(DisplayHistory::Entry{}))));
}

std::string list_times_of_change(const DisplayHistory& history) {
  const std::vector<DisplayHistory::Entry> entries = since_first_light(history);
  const std::size_t first = entries.size() - std::min(entries.size(), kTextsListed + 1);
  std::vector<std::string> times;
  for (std::size_t at = first; at < entries.size(); ++at) times.push_back(format_time(onset_of(entries[at])));
  return fmt::format("The segments {}changed at {}.", first > 0 ? "last " : "", fmt::join(times, ", "));
}

}  // namespace vfdsim
