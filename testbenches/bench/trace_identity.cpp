#include "testbenches/bench/trace_identity.h"

#include <fmt/format.h>

#include <filesystem>
#include <map>

#include "models/diagnosis/bus_sense.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/check/burst_collector.h"
#include "testbenches/bench/trace_host.h"

namespace vfdsim {
namespace {

Descriptor copy_if_piped(const std::string& path) {
  std::error_code ignored;
  if (path != "-" && !std::filesystem::is_other(path, ignored)) return Descriptor();
  return spool(*file_source(path), input_name(path));
}

Frames first_frames(PinFeed& feed) {
  constexpr std::size_t kMostInstants = 4'000'000;
  const BusSpec& bus = *feed.assignment().bus;
  const int select = bus.find(PinRole::kSelect);
  const int clock = bus.find(PinRole::kClock);
  const int data = bus.find(PinRole::kData);
  BurstCollector bursts;
  PinLevels before = PinLevels::all_unknown();
  for (std::size_t seen = 0; seen < kMostInstants && !bursts.is_full();) {
    const std::span<const Instant> instants = feed.next();
    if (instants.empty()) break;
    seen += instants.size();
    for (const Instant& instant : instants) {
      const PinLevels pins = instant.pins;
      const bool is_selected = pins[select] == Logic::kLow || before[select] == Logic::kLow;
      if (is_selected && before[clock] == Logic::kLow && pins[clock] == Logic::kHigh)
        bursts.take_bit(pins[data] == Logic::kHigh, bus.msb_first);
      if (pins[select] != Logic::kLow) bursts.end_burst();
      before = pins;
    }
  }
  return bursts.frames();
}

}  // namespace

RereadableTrace::RereadableTrace(const std::string& path) : path_(path), copy_(copy_if_piped(path)) {}

std::unique_ptr<TraceReader> RereadableTrace::open(const OpenOptions& options) const {
  if (copy_.get() < 0) return open_trace_or_stimulus(path_, options);
  const std::string name = input_name(path_);
  return open_trace(descriptor_source(rewound(copy_.get(), name), name, options.on_progress), name,
                    with_stimuli(options));
}

std::vector<ChipFit> RereadableTrace::identify(OpenOptions options, const PinMap& map) const {
  options.on_progress = nullptr;
  const ChipSpec* parallel_chip = nullptr;
  std::string_view parallel_bus;
  std::map<std::pair<std::string_view, bool>, Frames> known;  // chips whose pins are named alike read alike
  std::vector<ChipFit> fits = identify_chip([&](const ChipSpec& chip) {
    const BusSpec& serial = chip.interfaces.front().bus;
    const std::pair key(serial.pins.front().name, serial.msb_first);
    if (known.contains(key)) return known[key];
    PinRequest request{.map = map, .sense_of = sense_for(nullptr)};
    for (const Interface& interface : chip.interfaces) request.buses.push_back(&interface.bus);
    options.bus_is_msb_first = serial.msb_first;
    PinFeed feed(open(options), input_name(path_), request);
    if (feed.assignment().bus->is_serial()) return known.emplace(key, first_frames(feed)).first->second;
    parallel_chip = &chip;
    parallel_bus = feed.assignment().bus->name;
    return Frames{};
  });
  if (parallel_chip == nullptr) return fits;
  for (ChipFit& fit : fits) {
    const bool has_it = fit.chip == parallel_chip;
    fit = {fit.chip,
           {},
           has_it ? fmt::format("the channels are the pins of its {} bus", parallel_bus) : "it has no parallel bus",
           has_it};
  }
  return fits;
}

}  // namespace vfdsim
