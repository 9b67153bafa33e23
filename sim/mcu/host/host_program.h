// Firmware that runs on this computer, over stand-ins for its platform.
#pragma once

#include <map>

#include "sim/mcu/host/platform.h"
#include "sim/os/subprocess.h"
#include "tools/builder/project/project.h"

namespace vfdsim::host {

struct Request {
  const Project& project;
  std::optional<Time> write_cost;
  std::int64_t clock = 0;  // hertz; 0 if it is not given
};

class HostProgram : public McuProgram {
 public:
  std::string description() const final;
  const Pinout& pinout() const final { return pinout_; }
  std::unique_ptr<RunningMcu> start(Surroundings& surroundings) final;
  std::vector<std::string> files() const final { return files_; }
  std::optional<CallCosts> call_costs() const final { return costs(); }
  Dialect dialect() const final;
  CallCosts costs() const;

  // What a run learns from its link.
  void define_site(Site site, std::string_view description) { sites_[site] = description; }
  void set_platform(std::string_view name);
  void set_cpu_clock(std::int64_t hertz) { cpu_hertz_ = hertz; }
  void explain(Unknown unknown, std::string_view assumption) { assumptions_[unknown] = assumption; }

 protected:
  HostProgram(const Request& request, Pinout pinout) : write_cost_(request.write_cost), pinout_(std::move(pinout)) {}

  ScratchFolder scratch_;
  Launch launch_;
  std::vector<std::string> files_;
  std::map<Site, std::string> sites_;

 private:
  std::optional<Time> write_cost_;
  Pinout pinout_;
  const Platform* platform_ = nullptr;
  std::int64_t cpu_hertz_ = 0;
  ForEachUnknown<std::string> assumptions_;
};

/// Both throw InputError, with the compiler's own messages if it has any.
std::unique_ptr<McuProgram> load_python_program(const Request& request);
std::unique_ptr<McuProgram> build_compiled_program(const Request& request);

}  // namespace vfdsim::host
