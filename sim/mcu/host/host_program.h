// Firmware that runs on this computer, over stand-ins for its platform.
#pragma once

#include <map>

#include "sim/mcu/host/platform.h"
#include "sim/os/subprocess.h"

namespace vfdsim::host {

/// What any program needs to run here.
struct HostSetup {
  std::shared_ptr<ScratchFolder> scratch;  // which holds its stand-ins
  Launch launch;
  Pinout pinout;
  std::optional<Time> write_cost;
};

class HostProgram : public McuProgram {
 public:
  std::string description() const final;
  const Pinout& pinout() const final { return setup_.pinout; }
  std::unique_ptr<RunningMcu> start(Surroundings& surroundings) final;
  std::optional<CallCosts> call_costs() const final { return costs(); }
  Dialect dialect() const final;
  CallCosts costs() const;
  /// Whether a cross compiler would keep the loop at this line.
  virtual bool loop_has_effect(const SourceLine& place) = 0;

  // What a run learns from its link.
  void define_site(Site site, std::string_view description) { sites_[site] = description; }
  void set_platform(std::string_view name);
  void set_cpu_clock(std::int64_t hertz) { cpu_hertz_ = hertz; }
  void explain(Unknown unknown, std::string_view assumption) { assumptions_[unknown] = assumption; }

 protected:
  explicit HostProgram(HostSetup setup) : setup_(std::move(setup)) {}

  const Launch& launch() const { return setup_.launch; }

  std::map<Site, std::string> sites_;

 private:
  HostSetup setup_;
  const Platform* platform_ = nullptr;
  std::int64_t cpu_hertz_ = 0;
  ForEachUnknown<std::string> assumptions_;
};

}  // namespace vfdsim::host
