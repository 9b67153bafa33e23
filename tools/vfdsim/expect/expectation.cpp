#include "tools/vfdsim/expect/expectation.h"

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

using PressTime = std::function<Time(std::string_view key)>;

std::optional<Time> time_in(std::string_view text) try { return parse_time(text); } catch (const InputError&) {
  return std::nullopt;
}

/// TIME, KEY or KEY+TIME. A key's name may hold a plus too, as VOL+ does.
Time parse_moment(std::string_view text, const PressTime& first_press) {
  if (const auto time = time_in(text)) return *time;
  const std::size_t plus = text.rfind('+');
  const std::optional<Time> delay = plus == std::string_view::npos ? std::nullopt : time_in(text.substr(plus + 1));
  const Time pressed = first_press(trim(delay ? text.substr(0, plus) : text));
  if (delay && (*delay < 0 || *delay > kForever - std::max<Time>(pressed, 0)))
    refuse("'{}' is no time after a press", text);
  return pressed + delay.value_or(0);
}

Span parse_moments(std::string_view from, std::string_view to, const PressTime& first_press) {
  const Span span{from.empty() ? kNever : parse_moment(from, first_press),
                  to.empty() ? kForever : parse_moment(to, first_press)};
  if (span.from >= span.to)
    refuse("its end, at {}, is not after its start, at {}", format_time(span.to), format_time(span.from));
  return span;
}

bool take_suffix(std::string_view& text, char suffix) {
  if (!text.ends_with(suffix)) return false;
  text.remove_suffix(1);
  return true;
}

}  // namespace

Expectation::Expectation(std::string_view text, const FirstPress& first_press) : source(text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos)
    refuse("expectation '{}' is not WHAT=VALUE or WHAT@TIME=VALUE, such as text@10ms=Hello", text);
  value_ = text.substr(equals + 1);
  std::string_view what = text.substr(0, equals);
  const bool is_pattern = take_suffix(what, '~');
  mode = take_suffix(what, '!') ? Mode::kNot : take_suffix(what, '?') ? Mode::kSometime : Mode::kAlways;
  what = trim(what);
  std::optional<std::string_view> when;
  if (const std::size_t at = what.rfind('@'); at != std::string_view::npos && !what.ends_with(']')) {
    when = trim(what.substr(at + 1));
    what = trim(what.substr(0, at));
  }
  if (const std::size_t open = what.find('['); open != std::string_view::npos && what.ends_with(']')) {
    index_ = what.substr(open + 1, what.size() - open - 2);
    what = what.substr(0, open);
  }
  if (const std::size_t slash = what.rfind('/'); slash != std::string_view::npos) {
    select = trim(what.substr(0, slash));
    what = trim(what.substr(slash + 1));
  }
  what_ = to_lower(what);
  const PressTime own_press = [&](std::string_view key) { return first_press(key, select); };
  for_option(fmt::format("expectation '{}'", text), [&] {
    if (is_of_mcu() && !select.empty()) refuse("{} belongs to the MCU, and to no display", what_);
    if (is_pattern) pattern_.emplace(value_, subject() != Subject::kSerial);
    if (!when) {
      if (mode != Mode::kAlways) span = Span{};
    } else if (const std::size_t dots = when->find(".."); dots != std::string_view::npos) {
      span = parse_moments(trim(when->substr(0, dots)), trim(when->substr(dots + 2)), own_press);
    } else {
      time = parse_moment(*when, own_press);
    }
  });
}

Expectation::Subject Expectation::subject() const {
  if (what_ == "text" || what_ == "icon" || what_ == "led" || what_ == "leds") return Subject::kDisplay;
  return what_ == "pin" ? Subject::kPin : what_ == "serial" ? Subject::kSerial : Subject::kState;
}

}  // namespace vfdsim
