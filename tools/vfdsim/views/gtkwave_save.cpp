#include "tools/vfdsim/views/gtkwave_save.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>

#include "sim/base/text.h"
#include "tools/vfdsim/terminal/progress.h"

namespace vfdsim {
namespace {

// A save file sets the flags of the lines that follow with "@" and a number in hex.
constexpr std::string_view kAsBit = "@28";
constexpr std::string_view kAsHex = "@22";
constexpr std::string_view kAsDecimal = "@24";
constexpr std::string_view kAsAscii = "@820";
constexpr std::string_view kGroupBegins = "@800200";
constexpr std::string_view kGroupEnds = "@1000200";
constexpr std::size_t kNamedMarkers = 26;
constexpr double kWavePixels = 1000;

struct WaveMarker {
  Time time;
  std::string label;
};

/// Each rule's first violation comes before any rule's second.
std::vector<WaveMarker> first_violations(const Report& report, Span span) {
  std::vector<WaveMarker> markers;
  for (std::size_t rank = 0; rank < 3; ++rank) {
    for (const Finding& finding : report.findings) {
      if (finding.severity != Severity::kError || rank >= finding.occurrences.size()) continue;
      const Time time = finding.occurrences[rank].time;
      if (time >= span.from && time <= span.to && markers.size() < kNamedMarkers)
        markers.push_back({time, finding.rule});
    }
  }
  return markers;
}

/// Opens on the first failure: eight times a broken limit, or a refresh either side of a failed expectation. With none,
/// it opens on the writing of the last text, and a few slots of it.
Span opening_view(const Report& report, const WaveDump& dump, Span span) {
  for (const Finding& finding : report.findings) {
    const Occurrence& first = finding.occurrences.front();
    if ((!first.limit && finding.rule != kExpectation.name) || first.time < span.from || first.time > span.to) continue;
    const Time half = first.limit ? std::max(4 * *first.limit, 10 * kMicrosecond) : dump.frame_time();
    return {std::max(first.time - half, span.from), first.time + half};
  }
  constexpr int kFewestSlots = 3;
  const Time slots = dump.frame_time() * kFewestSlots / std::max(dump.grids_lit(), kFewestSlots);
  const Time width =
      std::min(std::max(slots, std::min(3 * dump.longest_transfer(), 3 * dump.frame_time())), span.to - span.from);
  const Time lead = std::min(std::max(width / 4, dump.longest_transfer() * 9 / 8), width * 2 / 3);
  const Time from = std::clamp(report.glass.last_lit.value_or(span.from) - lead, span.from, span.to - width);
  return {from, from + width};
}

/// Each grid on a line of its own. A save file numbers a vector's bits from the left.
std::string staircase_lines(const WaveDump& dump) {
  const WaveDump::Entry& grids = *std::ranges::find(dump.entries(), WaveDump::Group::kOutputs, &WaveDump::Entry::group);
  std::string text;
  for (int grid = 1; grid <= dump.grids_lit(); ++grid)
    text += fmt::format("{}\n+{{GR{}}} ({}){}\n", kAsBit, grid, grids.width - grid, WaveDump::path_of(grids));
  return text;
}

std::string signal_lines(const Report& report, const WaveDump& dump, WaveDump::Group group) {
  std::string text;
  for (const WaveDump::Entry& entry : dump.entries()) {
    if (entry.group != group) continue;
    const bool is_broken = std::ranges::any_of(
        report.findings, [&](const Finding& finding) { return WaveDump::marker_name(finding.rule) == entry.name; });
    if (group == WaveDump::Group::kMarkers && !is_broken) continue;
    const std::string_view format = entry.kind == WaveDump::Kind::kText     ? kAsAscii
                                    : entry.kind == WaveDump::Kind::kNumber ? kAsDecimal
                                    : entry.width > 1                       ? kAsHex
                                                                            : kAsBit;
    const bool is_decoded = group == WaveDump::Group::kTransfers || group == WaveDump::Group::kShown;
    text += fmt::format("{}\n{}{}{}\n", format, group == WaveDump::Group::kMarkers ? "[color] 1\n" : "",
                        is_decoded ? fmt::format("+{{{}}} ", entry.name) : "", WaveDump::path_of(entry));
  }
  return text;
}

}  // namespace

WaveDump::Hooks dump_hooks(const GlassLayout& glass, const ChipSpec& chip) {
  WaveDump::Hooks hooks{.warn = [](const std::string& message) {
    Progress::clear();
    std::fputs(fmt::format("vfdsim: note: {}\n", printable(message)).c_str(), stderr);
  }};
  if (chip.dot_rows > 0 || !glass.digits.empty())
    hooks.read_grid = [&](const Picture& picture, int grid) { return text_on_grid(picture, grid, glass, chip); };
  return hooks;
}

std::string format_gtkwave_save(const Report& report, const WaveDump& dump, const std::string& dump_path, Span span) {
  const std::vector<WaveMarker> markers = first_violations(report, span);
  const Span view = opening_view(report, dump, span);
  // GTKWave shows 200 pixels for each 2^-zoom units of time.
  const double zoom = -std::log2(static_cast<double>(std::max<Time>(view.to - view.from, 1000)) * 200 / kWavePixels);
  std::vector<Time> marker_times(kNamedMarkers, -1);
  std::ranges::transform(markers, marker_times.begin(),
                         [&](const WaveMarker& marker) { return dump.writer().file_time(marker.time); });

  // With both names, GTKWave finds the dump beside the save file wherever the pair is moved.
  const std::filesystem::path dump_file = "/" / std::filesystem::path(dump_path).filename();
  std::string text = fmt::format(
      "[dumpfile] \"{}\"\n[savefile] \"{}\"\n[timestart] {}\n[size] 1400 900\n*{:.6f} {} {}\n",
      printable(dump_file.string()), printable(std::filesystem::path(dump_file).replace_extension(".gtkw").string()),
      dump.writer().file_time(view.from), zoom, marker_times[0], fmt::join(marker_times, " "));
  for (std::size_t at = 0; at < markers.size(); ++at)
    text += fmt::format("[markername] {}{}\n", static_cast<char>('A' + at), markers[at].label);
  text += "[sst_expanded] 0\n[signals_width] 260\n";
  using Group = WaveDump::Group;
  const auto lines_of = [&](Group group) { return signal_lines(report, dump, group); };
  for (const auto& [title, lines] : {std::pair{"Bus", lines_of(Group::kTransfers) + lines_of(Group::kBus)},
                                     std::pair{"Findings", lines_of(Group::kMarkers)},
                                     std::pair{"Scan", lines_of(Group::kShown) + staircase_lines(dump)},
                                     std::pair{"Outputs", lines_of(Group::kOutputs)}}) {
    if (!lines.empty()) text += fmt::format("{0}\n-{1}\n{2}{3}\n-{1}\n", kGroupBegins, title, lines, kGroupEnds);
  }
  return text;
}

}  // namespace vfdsim
