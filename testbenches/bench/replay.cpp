#include "vfdsim/replay.h"

#include "models/diagnosis/bus_sense.h"
#include "testbenches/bench/trace_host.h"

namespace vfdsim {

Replay::Replay(Chip& chip, const std::string& path, const std::string& map) {
  const BusSpec& bus = probe_of(chip).interface().bus;
  const PinRequest request{.buses = {&bus}, .map = parse_pin_map(map), .sense_of = sense_for(&probe_of(chip).spec())};
  auto reader = open_trace_or_stimulus(path, {.bus_is_msb_first = bus.msb_first});
  host_ = std::make_unique<TraceHost>(sc_core::sc_gen_unique_name("replay"), std::move(reader), path, request);
  host_->attach(chip, Wires::Kind::kSignals);
}

Replay::~Replay() = default;

void Replay::run() {
  host_->keep_errors();
  host_->run_until(kForever);
}

}  // namespace vfdsim
