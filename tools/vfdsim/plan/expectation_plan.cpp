#include "tools/vfdsim/plan/expectation_plan.h"

#include <fmt/format.h>

#include "models/glass/names.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/plan/key_options.h"

namespace vfdsim {
namespace {

/// A key may be pressed by its name and awaited by its place, or the other way round.
std::string contact_named(std::string_view name, const Board& board) {
  const auto key = board.chip == nullptr ? std::nullopt : find_key(name, board.keys, *board.chip);
  return to_lower(key ? key->place() : trim(name));
}

Time find_first_press(std::string_view key, std::string_view select, const RunArguments& arguments,
                      const Board& board) {
  Time first = kForever;
  Time first_on_select = kForever;
  std::vector<std::string_view> pressed;
  for (const auto& [option, settings] :
       {std::pair{"--press", &arguments.press}, {"--switch", &arguments.switches}, {"--input", &arguments.inputs}}) {
    for (const std::string_view setting : *settings) {
      const std::string_view name = pressed.emplace_back(setting.substr(0, setting.find_first_of("=@")));
      const auto [its_select, its_key] = split_select(name, board.keys);
      for (const std::string_view form : {name, its_key}) {
        if (contact_named(form, board) != contact_named(key, board)) continue;
        const Time from = parse_span_after_at(setting, option).from;
        Time& earliest = equal_ignoring_case(its_select, select) ? first_on_select : first;
        earliest = std::min(earliest, from == kNever ? 0 : from);
      }
    }
  }
  if (first_on_select != kForever) return first_on_select;
  if (first != kForever) return first;
  refuse("'{}' is not a time, such as 16us, nor a key that is pressed{}{}", key, pressed.empty() ? "" : "; those are ",
         fmt::join(pressed, ", "));
}

}  // namespace

std::vector<Expectation> parse_expectations(const RunArguments& arguments, const Board& board) {
  const auto first_press = [&](std::string_view key, std::string_view select) {
    return find_first_press(key, select, arguments, board);
  };
  std::vector<Expectation> expectations;
  const auto add_shorthand = [&](const std::string& text) {
    Expectation& added = expectations.emplace_back(text, first_press);
    if (!added.time && !added.span && !arguments.at.empty())
      added.time = for_option("--at", [&] { return parse_time(arguments.at); });
  };
  if (!arguments.expect_text.empty()) add_shorthand(fmt::format("text={}", fmt::join(arguments.expect_text, "\n")));
  for (const std::string& bytes : arguments.expect_ram)
    add_shorthand(bytes.find('=') < bytes.find('"') ? bytes : "ram=" + bytes);
  for (const std::string& leds : arguments.expect_leds)
    add_shorthand((parse_integer(leds) ? "led_port=" : "leds=") + leds);
  for (const std::string& text : arguments.expect) expectations.emplace_back(text, first_press);
  return expectations;
}

void plan_expectations(Plan& plan) {
  const RunArguments& arguments = plan.arguments;
  plan.expectations = parse_expectations(arguments, plan.board);
  if (plan.picture_time && plan.expectations.size() == arguments.expect.size() && arguments.png.empty()) {
    if (!arguments.expect.empty()) refuse("--at does not move --expect, which takes its own time, as in text@10ms=Hi");
    if (arguments.json == "-") refuse("--at does not move the JSON, which has the end; --timeline has every text");
  }
  if (!arguments.tolerance.empty())
    plan.tolerance = for_option("--tolerance", [&] { return parse_time(arguments.tolerance); });
  if (plan.tolerance < 0 || plan.tolerance > kSecond * 3600 * 24)
    refuse("--tolerance {} is not between 0 and a day", arguments.tolerance);
  if (!arguments.expect_timeline.empty()) plan.timeline = load_timeline(arguments.expect_timeline);
}

}  // namespace vfdsim
