#include <fmt/format.h>

#include <memory>

#include "models/chips.h"
#include "sim/base/units.h"
#include "sim/mcu/firmware_rules.h"
#include "sim/trace/warning_rules.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/report/report.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {
namespace {

struct RulesArguments {
  std::string chip;
  std::string bus;
};

using Rows = std::vector<std::vector<std::string>>;

std::string list_other_rules(std::span<const Rule* const> rules) {
  Rows rows{{"Rule", "Severity", "Meaning"}};
  for (const Rule* rule : rules)
    rows.push_back({std::string(rule->name), std::string(to_string(rule->severity)), std::string(rule->meaning)});
  return format_table(rows, "lll", "");
}

std::string list_rules(const Interface& interface) {
  Rows timing{{"Rule", "From", "To", "Minimum", "Why"}};
  for (const TimingRule& rule : interface.timing) {
    timing.push_back({std::string(rule.name), std::string(rule.from), std::string(rule.to), format_time(rule.limit),
                      std::string(rule.why)});
  }
  std::vector<const Rule*> rules = other_rules(interface);
  rules.insert(rules.end(), {&kExpectation, &kCrossCheck});
  return format_table(timing, "lllrl", "") + '\n' + list_other_rules(rules);
}

int print_rules(const RulesArguments& arguments) {
  std::vector<std::string> sections;
  for (const ChipSpec* chip : arguments.chip.empty() ? all_chips() : std::vector{&find_chip(arguments.chip)}) {
    for (const Interface& interface : chip->interfaces) {
      if (!arguments.bus.empty() && &chip->interface(arguments.bus) != &interface) continue;
      sections.push_back(fmt::format("{}, {} bus\n{}\n{}", chip->name, interface.bus.name, describe_part(*chip),
                                     list_rules(interface)));
    }
  }
  std::vector<const Rule*> of_files;
  of_files.reserve(kTraceWarningRules.size());
  for (const Rule& rule : kTraceWarningRules) of_files.push_back(&rule);
  sections.push_back("trace files, on any chip\n\n" + list_other_rules(of_files));
  sections.push_back("firmware, on any chip\n\n" + list_other_rules(kFirmwareRules));
  print_output(fmt::format("{}", fmt::join(sections, "\n")));
  return 0;
}

}  // namespace

Command rules_command() {
  const auto arguments = std::make_shared<RulesArguments>();
  return {
      "rules",
      "List a chip's rules and limits",
      "Example:\n  vfdsim rules --chip pt6314 --bus i80",
      {{"--chip", "NAME", list_chips() + ", or a twin (default: all)", &arguments->chip, "Options", "", chip_choices()},
       {"--bus", "BUS", "PT6314: serial, m68 or i80 (default: all)", &arguments->bus, "Options", "", bus_choices()}},
      [arguments] { return print_rules(*arguments); }};
}

}  // namespace vfdsim
