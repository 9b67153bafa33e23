#include "sim/mcu/host/host_program.h"

#include <fmt/core.h>

#include "sim/mcu/host/linked_mcu.h"

namespace vfdsim::host {

std::string HostProgram::description() const {
  return fmt::format("{}, run on this computer", platform_ != nullptr ? platform_->title : "a program");
}

std::unique_ptr<RunningMcu> HostProgram::start(Surroundings& surroundings) {
  sites_.clear();
  cpu_hertz_ = 0;
  return std::make_unique<LinkedMcu>(*this, link_to_process(setup_.launch, surroundings.is_trial()), surroundings);
}

Dialect HostProgram::dialect() const {
  const std::string_view name = platform_ == nullptr ? "" : platform_->name;
  if (name.empty()) return Dialect::kUnknown;
  if (name.starts_with("micropython")) return Dialect::kMicroPython;
  if (name == "circuitpython") return Dialect::kCircuitPython;
  if (name == "pi" || name == "gpiozero") return Dialect::kLinuxPython;
  return name == "esp-idf" ? Dialect::kEspIdf : name == "stm32-hal" ? Dialect::kStm32Hal : Dialect::kArduino;
}

CallCosts HostProgram::costs() const {
  const TimeRange given{setup_.write_cost.value_or(kNanosecond), setup_.write_cost.value_or(kNanosecond)};
  CallCosts costs = setup_.write_cost || platform_ == nullptr
                        ? CallCosts{given, given, given, setup_.write_cost ? "--write-cost" : "assumed"}
                        : platform_->costs(cpu_hertz_);
  costs.assumptions = assumptions_;
  return costs;
}

void HostProgram::set_platform(std::string_view name) { platform_ = find_platform(name); }

}  // namespace vfdsim::host
