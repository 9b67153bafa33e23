#include "models/common/derived_spec.h"

#include <deque>

#include "sim/chip/core.h"

namespace vfdsim {
namespace {

std::vector<TimingRule>& own_timing(Interface& interface) {
  static std::deque<std::vector<TimingRule>> tables;
  return tables.emplace_back(interface.timing.begin(), interface.timing.end());
}

}  // namespace

const ChipSpec& derive_spec(const ChipSpec& base, const std::function<void(ChipSpec&)>& edit) {
  static std::deque<ChipSpec> specs;
  ChipSpec& spec = specs.emplace_back(base);
  spec.at_low_supply = nullptr;
  spec.make_core = [&spec, make_core = base.make_core](ChipSetup setup) {
    if (setup.rom.empty()) setup.rom = spec.default_rom;
    std::unique_ptr<Core> core = make_core(setup);
    core->adopt(spec);
    return core;
  };
  edit(spec);
  return spec;
}

Interface& interface_in(ChipSpec& spec, std::string_view bus) {
  return spec.interfaces[&spec.interface(bus) - spec.interfaces.data()];
}

void set_limits(ChipSpec& spec, std::string_view bus, const std::map<std::string_view, int>& nanoseconds) {
  Interface& interface = interface_in(spec, bus);
  std::vector<TimingRule>& rules = own_timing(interface);
  for (TimingRule& rule : rules) {
    if (const auto limit = nanoseconds.find(rule.name); limit != nanoseconds.end())
      rule.limit = limit->second * kNanosecond;
  }
  interface.timing = rules;
}

void add_rule(ChipSpec& spec, std::string_view bus, const TimingRule& rule) {
  Interface& interface = interface_in(spec, bus);
  std::vector<TimingRule>& rules = own_timing(interface);
  rules.push_back(rule);
  interface.timing = rules;
}

}  // namespace vfdsim
