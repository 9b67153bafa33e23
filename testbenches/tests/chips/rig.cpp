#include "testbenches/tests/chips/rig.h"

#include "models/chips.h"
#include "testbenches/stimulus/stimulus.h"

namespace vfdsim::test {

Rig::Rig(const std::string& stimulus, BenchSetup setup) {
  std::unique_ptr<TraceReader> reader = open_stimulus("test", stimulus);
  setup.chip = &find_chip(reader->facts().chip);
  PinRequest request;
  for (const Interface& interface : setup.chip->interfaces) request.buses.push_back(&interface.bus);
  host_.emplace("host", std::move(reader), "test", request);
  setup.chip_setup.bus = host_->pins().bus->name;
  bench_.emplace("bench", setup);
  host_->attach(bench_->chip());
  bench_->probe().observe(*this);
}

Rig& Rig::run() {
  host_->run_until(kForever);
  return *this;
}

void Rig::run_to(Time time) {
  if (!host_->run_until(time)) host_->run_on(time);
}

Bytes Rig::ram(std::string_view name, int first, int count) const {
  const auto all = state<Bytes>(name);
  return {all.begin() + first, all.begin() + first + count};
}

Rules Rig::rules(Severity least) const {
  Rules names;
  for (const Finding& finding : bench_->chip().findings()) {
    // Most stimuli here test one thing, and skip the start-up.
    if (finding.severity >= least && finding.rule != "dark-display" && finding.rule != "no-function-set")
      names.insert(finding.rule);
  }
  return names;
}

Timing Rig::timing(std::string_view rule) const {
  for (const Timing& timing : bench_->chip().timing()) {
    if (timing.rule == rule) return timing;
  }
  throw std::logic_error("no such rule");
}

void Rig::on_transfer(const Transfer& transfer, const std::string& /*text*/) {
  bytes_read_.insert(bytes_read_.end(), transfer.read.begin(), transfer.read.end());
}

}  // namespace vfdsim::test
