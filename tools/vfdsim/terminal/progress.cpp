#include "tools/vfdsim/terminal/progress.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <mutex>
#include <utility>
#include "sim/os/console.h"
#include "sim/os/thread.h"

namespace vfdsim {
namespace {

constexpr std::chrono::milliseconds kProgressPeriod{250};

std::mutex line_mutex;
std::size_t line_length = 0;
std::atomic<Progress*> newest_progress = nullptr;

std::string roughly(double seconds) {
  if (seconds < 90) return fmt::format("{:.0f} s", std::ceil(seconds));
  return seconds < 5400 ? fmt::format("{:.0f} min", seconds / 60) : fmt::format("{:.1f} h", seconds / 3600);
}

}  // namespace

Progress::Progress(std::string label) : label_(std::move(label)), outer_(newest_progress.exchange(this)) {}

Progress::~Progress() {
  ticker_ = {};
  clear();
  newest_progress = outer_;
}

bool Progress::is_on_terminal() {
  static const bool kOnTerminal = console_size(stderr).has_value();
  return kOnTerminal;
}

std::unique_ptr<Progress> Progress::wait(std::string label) {
  auto progress = std::make_unique<Progress>(std::move(label));
  if (!is_on_terminal()) return progress;
  progress->ticker_ = repeat_in_background(kProgressPeriod, [self = progress.get()] {
    const std::chrono::duration<double> taken = Clock::now() - self->began_;
    if (self->is_due()) self->draw(fmt::format("{}: {} so far", self->label_, roughly(taken.count())));
  });
  return progress;
}

bool Progress::is_due() {
  if (!is_on_terminal() || newest_progress != this || Clock::now() - shown_ < kProgressPeriod) return false;
  shown_ = Clock::now();
  return true;
}

void Progress::show(double share) {
  share_ = share = std::clamp(share, 0.0, 1.0);
  if (!is_due()) return;
  const std::chrono::duration<double> taken = shown_ - began_;
  draw(fmt::format("{}: {:3.0f} %{}", label_, 100 * share,
                   share > 0 ? ", " + roughly(taken.count() * (1 - share) / share) + " left" : ""));
}

void Progress::clear() { draw(""); }

void Progress::draw(const std::string& text) {
  const std::scoped_lock lock(line_mutex);
  const std::size_t before = std::exchange(line_length, text.size());
  if (before + text.size() > 0)
    std::fputs(fmt::format("\r{:{}}{}", text, std::max<std::size_t>(before, 1), text.empty() ? "\r" : "").c_str(),
               stderr);
}

}  // namespace vfdsim
