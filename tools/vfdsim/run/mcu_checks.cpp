#include "tools/vfdsim/run/mcu_checks.h"

#include "sim/base/error.h"
#include "testbenches/firmware/wires/connections.h"

namespace vfdsim {
namespace {

std::string_view level_in_words(Drive drive) {
  if (drive == Drive::kLow || drive == Drive::kPulledDown) return "0";
  if (drive == Drive::kHigh || drive == Drive::kPulledUp) return "1";
  return drive == Drive::kFloating ? "floating" : "unknown";
}

}  // namespace

McuChecks::McuChecks(const std::vector<Expectation>& expectations, const Pinout& mcu, RunSetup& setup) {
  for (const Expectation& expectation : expectations) {
    if (expectation.subject() == Expectation::Subject::kSerial)
      lines_.emplace_back(expectation, 0, expectation.read_printed({}));
    if (expectation.subject() != Expectation::Subject::kPin) continue;
    const int pin = require_pin(mcu, fmt::format("expectation '{}'", expectation.source), expectation.index());
    if (std::ranges::count(setup.inputs, pin, &PinInput::pin) > 0)
      refuse("expectation '{}': --input holds that pin, so the firmware does not set its level", expectation.source);
    pins_.emplace_back(pin, ExpectationWatch(expectation, 0, expectation.read_pin(level_in_words(Drive::kFloating))));
  }
  if (!pins_.empty())
    setup.on_pin_change = [this](Time time, const PinDrive& change, Site site) { see_pin(time, change, site); };
  if (!lines_.empty()) setup.on_print = [this](Time time, std::string_view bytes) { see_print(time, bytes); };
}

void McuChecks::see_pin(Time time, const PinDrive& change, Site site) {
  for (auto& [pin, watch] : pins_) {
    if (pin != change.pin || watch.is_settled()) continue;
    watch.advance_to(time, 1);
    watch.see(time, watch.expectation().read_pin(level_in_words(change.drive)), {site});
  }
}

void McuChecks::see_print(Time time, std::string_view bytes) {
  constexpr std::size_t kLongestLine = 65536;
  for (const char byte : bytes) {
    if (!open_line_) open_line_ = PrintedLine{time, {}};
    if (byte != '\n' && byte != '\r') open_line_->text += byte;
    if (byte == '\n' || open_line_->text.size() == kLongestLine) end_line();
  }
}

void McuChecks::end_line() {
  const std::optional<PrintedLine> line = std::exchange(open_line_, std::nullopt);
  for (ExpectationWatch& watch : lines_) {
    if (!line || watch.is_settled()) continue;
    watch.advance_to(line->time, 0);
    watch.see(line->time, watch.expectation().read_printed(line->text), {});
    watch.advance_to(line->time, 0);
  }
}

void McuChecks::picture_failures(Time now, const Probe& display) {
  const auto picture = [&](std::optional<ExpectationResult::Failure>& failure) {
    if (failure && !failure->picture && display.latest_pin_change() <= failure->time && failure->time < now)
      failure->picture = display.picture(failure->time);
  };
  for (auto& [pin, watch] : pins_) {
    watch.advance_to(now, 1);
    picture(watch.result.failure);
  }
  for (ExpectationWatch& watch : lines_) picture(watch.result.failure);
}

std::vector<ExpectationResult> McuChecks::finish(Time end) {
  end_line();
  std::vector<ExpectationResult> results;
  const auto conclude = [&](ExpectationWatch& watch, Time least) {
    watch.finish(end, least);
    results.push_back(watch.result);
  };
  for (auto& [pin, watch] : pins_) conclude(watch, 1);
  for (ExpectationWatch& watch : lines_) conclude(watch, 0);
  return results;
}

}  // namespace vfdsim
