#include "tools/vfdsim/outputs/live_view.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/os/console.h"
#include "sim/os/thread.h"
#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/views/display_text.h"

namespace vfdsim {
namespace {

constexpr std::chrono::milliseconds kRefreshPeriod{40};

}  // namespace

std::vector<AdvisedFinding> live_findings(const FirmwareFeed& feed, const Probe& probe) {
  std::vector<AdvisedFinding> findings = feed.findings(0);
  std::ranges::copy(probe.findings_so_far(), back_inserter(findings));
  std::erase_if(findings, [](const Finding& finding) { return finding.severity == Severity::kNote; });
  return findings;
}

LiveView::LiveView(const sc_core::sc_module_name& name, FirmwareFeed& feed, const Probe& probe, GlassLayout glass)
    : sc_module(name), feed_(feed), probe_(probe), glass_(std::move(glass)) {
  catch_one_interrupt();
  SC_METHOD(refresh);
}

void LiveView::refresh() {
  if (feed_.has_ended()) return;
  if (was_interrupted()) feed_.cut_short();
  pause_until(due_);
  // Time that a slow computer has lost is not made up by rushing.
  due_ = std::max(due_ + kRefreshPeriod, std::chrono::steady_clock::now());
  draw(status() + "\n\n" +
       format_display(show(probe_.picture(simulation_time()), glass_, probe_.spec()), Terminal::of(stderr)));
  next_trigger(to_sc_time(kRefreshPeriod.count() * kMillisecond));
}

std::string LiveView::status() const {
  std::string text = fmt::format("{:.2f} s, {}. Ctrl-C ends the run.\n", sc_core::sc_time_stamp().to_seconds(),
                                 counted(probe_.transfers().count(), "transfer"));
  const Terminal terminal = Terminal::of(stderr);
  for (const Finding& finding : live_findings(feed_, probe_)) {
    text += terminal.paint(finding.severity == Severity::kError ? Ink::kRed : Ink::kYellow,
                           fmt::format("{} ({})  ", finding.rule, finding.count));
  }
  return text;
}

void LiveView::draw(const std::string& text) {
  // Lines that wrapped or scrolled away could not be drawn over, so wrapping is off and the height is limited.
  std::string output = "\x1b[?7l\r";
  if (lines_drawn_ > 0) output += fmt::format("\x1b[{}A", lines_drawn_);
  lines_drawn_ = 0;
  const int most_lines = console_size(stderr).value_or(ConsoleSize{}).rows - 1;
  for (const char character : text) {
    if (lines_drawn_ == most_lines) break;
    if (character == '\n') {
      output += "\x1b[K";
      ++lines_drawn_;
    }
    output += character;
  }
  std::fputs((output + "\x1b[J\x1b[?7h").c_str(), stderr);
}

}  // namespace vfdsim
