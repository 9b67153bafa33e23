#include "tools/vfdsim/plan/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "models/chips.h"
#include "models/diagnosis/bus_sense.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/base/volts.h"
#include "sim/check/doubt.h"
#include "sim/mcu/firmware_rules.h"
#include "sim/trace/warning_rules.h"
#include "tools/vfdsim/plan/expectation_plan.h"
#include "tools/vfdsim/plan/key_options.h"

namespace vfdsim {
namespace {

std::pair<std::string_view, std::string_view> split_setting(std::string_view text, std::string_view option,
                                                            std::string_view form) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || trim(text.substr(equals + 1)).empty())
    refuse("{} '{}' is not {}", option, text, form);
  return {trim(text.substr(0, equals)), trim(text.substr(equals + 1))};
}

void plan_chip(Plan& plan) {
  const RunArguments& arguments = plan.arguments;
  if (!arguments.board.empty()) plan.board = load_board(arguments.board);
  const ChipSpec* chip = arguments.chip.empty() ? plan.board.chip : &find_chip(arguments.chip);
  if (chip == nullptr) refuse("name the chip with --chip {}, or give a --board", list_chips());
  if (plan.board.chip != nullptr && plan.board.chip->name != chip->name) {
    refuse("the board file {} has a {}, but --chip says {}", arguments.board, plan.board.chip->name, chip->name);
  }
  // A model's bare name does not undo a board's twin.
  if (plan.board.chip != nullptr && chip == &find_chip(chip->name)) chip = plan.board.chip;
  plan.bench.chip = chip;
  ChipSetup& setup = plan.bench.chip_setup = plan.board.setup;
  if (!arguments.bus.empty()) setup.bus = arguments.bus;
  if (!arguments.fosc.empty()) setup.fosc = for_option("--fosc", [&] { return parse_frequency(arguments.fosc); });
  if (!arguments.rom.empty()) setup.rom = arguments.rom;
  if (!setup.rom.empty() && chip->dot_rows == 0) refuse("--rom: the {} has no character ROM", chip->name);
  if (!arguments.grids.empty()) {
    const auto grids = parse_integer(arguments.grids);
    if (!grids || *grids > 1000) refuse("--grids: '{}' is not a number of grids", arguments.grids);
    setup.grids = static_cast<int>(*grids);
    for_option("--grids", [&] { check_grids(*chip, setup.grids); });
  }
  if (arguments.reverse_digits) plan.board.glass = plan.board.glass.reversed();
  plan.bench.conditions.wiring = wiring_of(plan.board.glass, *chip);
  plan.bench.conditions.parts = parts_of(plan.board.glass, *chip);
  plan.bench.conditions.led_names = plan.board.glass.led_names;
}

void plan_levels(Plan& plan) {
  const auto take = [](std::string_view option, const std::string& text, std::optional<int> boards) {
    return text.empty() ? boards : for_option(option, [&] { return parse_millivolts(text); });
  };
  plan.vdd = take("--vdd", plan.arguments.vdd, plan.board.vdd);
  plan.io = take("--io", plan.arguments.io, plan.board.io);
  if (plan.vdd) {
    plan.bench.chip = &plan.bench.chip->at_supply(*plan.vdd);
    plan.pins.supply = *plan.vdd / 1000.0;
  }
  plan.pins.thresholds_at = [chip = plan.bench.chip](const PinSpec& pin, double supply) {
    const InputLevels levels = input_levels(*chip, pin.name, static_cast<int>(std::lround(supply * 1000)));
    return Thresholds{levels.low_millivolts / 1000.0, levels.high_millivolts / 1000.0};
  };
}

void plan_pins(Plan& plan) {
  const ChipSpec& chip = *plan.bench.chip;
  const std::string& bus = plan.bench.chip_setup.bus;
  for (const Interface& interface : chip.interfaces) {
    if (bus.empty() || &chip.interface(bus) == &interface) plan.pins.buses.push_back(&interface.bus);
  }
  plan.pins.map = map_of(plan.arguments);
  plan.pins.sense_of = sense_for(&chip);
  plan.pins.seeks_other_displays = true;
  plan.pins.preferred = plan.board.pins;
}

void plan_times(Plan& plan) {
  const RunArguments& arguments = plan.arguments;
  if (!arguments.at.empty()) plan.picture_time = for_option("--at", [&] { return parse_time(arguments.at); });
  if (!arguments.from.empty()) plan.dump_span.from = for_option("--from", [&] { return parse_time(arguments.from); });
  if (!arguments.to.empty()) plan.dump_span.to = for_option("--to", [&] { return parse_time(arguments.to); });
  if (plan.dump_span.from >= plan.dump_span.to) refuse("--from {} is not before --to {}", arguments.from, arguments.to);
  if (arguments.vcd.empty() && !(arguments.from + arguments.to).empty())
    refuse("--from and --to bound the dump, so they need --vcd");
}

/// A suite may waive one rule for traces of several chips, so any chip's rule will do.
std::string known_rule(std::string_view name) {
  std::set<std::string_view> rules{kExpectation.name};
  for (const Rule& rule : kTraceWarningRules) rules.insert(rule.name);
  for (const Rule* rule : kFirmwareRules) rules.insert(rule->name);
  for (const Rule* rule : kDoubtKinds) rules.insert(rule->name);
  for (const ChipSpec* chip : all_parts()) {
    for (const Interface& interface : chip->at_supply(0).interfaces) {
      for (const TimingRule& rule : interface.timing) rules.insert(rule.name);
      for (const Rule* rule : other_rules(interface)) rules.insert(rule->name);
    }
  }
  if (equal_ignoring_case(name, kCrossCheck.name))
    refuse("--waive: cross-check cannot be waived; leave out --cross-check");
  const auto found =
      std::ranges::find_if(rules, [&](std::string_view rule) { return equal_ignoring_case(rule, name); });
  if (found == rules.end()) refuse("--waive: there is no rule '{}'; 'vfdsim rules --chip CHIP' lists them", name);
  return std::string(*found);
}

std::int64_t parse_margin(std::string_view text) {
  constexpr std::int64_t kLargestPpm = 1'000'000'000;
  const std::string_view margin = trim(text);
  const auto ppm = margin.ends_with('%') ? parse_decimal(trim(margin.substr(0, margin.size() - 1)), 4) : std::nullopt;
  if (!ppm || *ppm < 0 || *ppm > kLargestPpm) refuse("--margin '{}' is not a percentage such as 20%", text);
  return *ppm;
}

void plan_limits(Plan& plan, const Interface& interface) {
  for (const std::string& setting : plan.arguments.limit) {
    const auto [name, value] = split_setting(setting, "--limit", "RULE=TIME, such as tCSH=20us");
    std::vector<std::string_view> names;
    for (const TimingRule& rule : interface.timing) names.push_back(rule.name);
    const auto rule =
        std::ranges::find_if(names, [wanted = name](std::string_view n) { return equal_ignoring_case(n, wanted); });
    if (rule == names.end())
      refuse("--limit: this bus has no timing rule '{}'; it has: {}", name, fmt::join(names, ", "));
    const Time limit = for_option("--limit", [text = value] { return parse_time(text); });
    if (limit < 0 || limit > 3600 * kSecond) refuse("--limit {}: a limit lies between 0 and an hour", setting);
    plan.bench.conditions.strictness.limits[std::string(*rule)] = limit;
  }
}

void plan_pulls(Plan& plan, const BusSpec& bus) {
  for (const std::string& setting : plan.arguments.pull) {
    const std::vector<std::string_view> sides = split(setting, '=');
    const std::string way = to_lower(sides.back());
    if (sides.size() > 2 || (way != "up" && way != "down"))
      refuse("--pull '{}' is not up, down, PIN=up or PIN=down", setting);
    const int chosen = sides.size() == 2 ? for_option("--pull", [&] { return find_pin(bus, sides[0]); }) : -1;
    for (int pin = 0; pin < std::ssize(bus.pins); ++pin) {
      const bool is_data = bus.pins[pin].role == PinRole::kData || bus.pins[pin].role == PinRole::kParallelData;
      if (chosen < 0 ? is_data : pin == chosen) plan.bench.conditions.pulls.set(pin, to_logic(way == "up"));
    }
  }
}

Conditions::Start choose_start(const std::string& initialised, const PinAssignment& pins) {
  if (initialised.empty()) return Conditions::Start::kPowerOn;
  const int first_data = pins.bus->find(PinRole::kParallelData);
  if (initialised != "auto" && first_data < 0) refuse("--initialised={}: a serial bus has no width", initialised);
  if (initialised != "auto" && initialised != "4-bit" && initialised != "8-bit")
    refuse("--initialised={} is not 4-bit or 8-bit", initialised);
  const bool four_bit =
      initialised == "4-bit" || (initialised == "auto" && first_data >= 0 && pins.channels[first_data].empty());
  return four_bit ? Conditions::Start::kInitialisedFourBit : Conditions::Start::kInitialised;
}

}  // namespace

bool is_selected_by(const PinAssignment& pins, std::string_view select) {
  const int pin = pins.bus->find(PinRole::kSelect);
  return !select.empty() && pin >= 0 && equal_ignoring_case(pins.channels[pin], select);
}

std::vector<KeyPress> presses_on(const Plan& plan, const PinAssignment& pins) {
  std::vector<KeyPress> presses;
  for (const auto& [select, press] : plan.presses) {
    if (select.empty() || is_selected_by(pins, select)) presses.push_back(press);
  }
  return presses;
}

PinMap map_of(const RunArguments& arguments) { return parse_pin_map(fmt::format("{}", fmt::join(arguments.map, ","))); }

Plan make_plan(const RunArguments& arguments) {
  Plan plan{.arguments = arguments};
  plan_chip(plan);
  plan_levels(plan);
  plan_pins(plan);
  plan_times(plan);
  for (const std::string& text : arguments.press) {
    const auto [select, press] = split_select(text, plan.board.keys);
    plan.presses.emplace_back(select, parse_press(press, *plan.bench.chip, plan.board.keys));
  }
  plan_expectations(plan);
  for (const std::string& closure : arguments.switches)
    plan.bench.switches.push_back(parse_switch(closure, *plan.bench.chip));
  for (const std::string& waiver : arguments.waive) {
    const auto [rule, reason] = split_setting(waiver, "--waive", "RULE=REASON; a waiver needs its reason");
    plan.waivers[known_rule(rule)] = reason;
  }
  if (!arguments.margin.empty()) plan.bench.conditions.strictness.margin_ppm = parse_margin(arguments.margin);
  return plan;
}

void settle_bus(Plan& plan, const PinAssignment& pins) {
  plan.bench.chip_setup.bus = pins.bus->name;
  plan.bench.presses = presses_on(plan, pins);
  plan_limits(plan, plan.bench.chip->interface(pins.bus->name));
  plan_pulls(plan, *pins.bus);
  plan.bench.conditions.start = choose_start(plan.arguments.initialised, pins);
}

}  // namespace vfdsim
