#include "tools/vfdsim/firmware/live_view.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/os/console.h"
#include "sim/os/thread.h"
#include "tools/vfdsim/report/display_text.h"
#include "tools/vfdsim/report/report.h"

namespace vfdsim {
namespace {

constexpr std::chrono::milliseconds kRefreshPeriod{40};

}  // namespace

void require_terminal() {
  if (!console_size(stderr)) refuse("--live draws on standard error, which is not a terminal");
}

LiveView::LiveView(const sc_core::sc_module_name& name, FirmwareHost& host, GlassLayout glass)
    : sc_module(name), host_(host), glass_(std::move(glass)) {
  catch_one_interrupt();
  SC_METHOD(refresh);
}

void LiveView::refresh() {
  if (host_.has_finished()) return;
  if (was_interrupted()) host_.cut_short();
  pause_until(due_);
  // Time that a slow computer has lost is not made up by rushing.
  due_ = std::max(due_ + kRefreshPeriod, std::chrono::steady_clock::now());
  const Probe& probe = host_.probe();
  draw(status() + "\n\n" +
       format_display(show(probe.picture(simulation_time()), glass_, probe.spec()), Terminal::of(stderr)));
  next_trigger(to_sc_time(kRefreshPeriod.count() * kMillisecond));
}

std::string LiveView::status() const {
  std::string text = fmt::format("{:.2f} s, {}. Ctrl-C ends the run.\n", sc_core::sc_time_stamp().to_seconds(),
                                 counted(host_.probe().transfers().count(), "transfer"));
  const Terminal terminal = Terminal::of(stderr);
  for (const std::vector<Finding>& findings : {host_.findings(), host_.probe().findings_so_far()}) {
    for (const Finding& finding : findings) {
      if (finding.severity == Severity::kNote) continue;
      text += terminal.paint(finding.severity == Severity::kError ? Ink::kRed : Ink::kYellow,
                             fmt::format("{} ({})  ", finding.rule, finding.count));
    }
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

void LiveView::erase() { draw(""); }

}  // namespace vfdsim
