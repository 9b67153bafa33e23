#include "sim/trace/pins/bus_finder.h"

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "sim/trace/pins/wire_steps.h"

namespace vfdsim {
namespace {

using Step = WireSteps::Step;
using Samples = std::vector<std::uint64_t>;  // the wires that were high, at each edge of a clock

constexpr int kBitsPerByte = 8;
constexpr std::size_t kFewestClocks = 6;
constexpr std::size_t kMostClocks = 1024;  // of a frame

/// One stretch in which a select is low, as one clock samples it.
struct ClockedFrame {
  Samples at_rises;
  Samples at_falls;
  std::size_t clocks = 0;
  std::size_t first_rise = 0;  // the number of its step
  Time length = 0;
  bool is_cut = false;  // by the start or the end of the record
};

/// The frames of one select, for each wire that may be its clock.
using ClockedFrames = std::array<std::vector<ClockedFrame>, WireSteps::kMostWires>;

ClockedFrames frames_of_select(const std::vector<Step>& steps, std::uint64_t select, std::uint64_t clocks) {
  ClockedFrames frames;
  std::array<ClockedFrame, WireSteps::kMostWires> open;
  std::uint64_t moved = 0;
  std::size_t opened = 0;
  const auto close = [&](std::size_t at, bool is_cut) {
    for_each_bit(std::exchange(moved, 0), [&](int clock) {
      ClockedFrame& frame = open[clock];
      frame.length = steps[at].time - steps[opened].time;
      frame.is_cut = is_cut || opened == 0;
      if (frame.clocks >= kFewestClocks && frames[clock].size() < BusTraffic::kMostFrames)
        frames[clock].push_back(frame);
      frame.at_rises.clear();
      frame.at_falls.clear();
      frame.clocks = 0;
    });
  };
  bool was_low = false;
  for (std::size_t at = 0; at < steps.size(); ++at) {
    const Step& step = steps[at];
    const bool is_low = (step.low & select) != 0;
    if (!is_low && !was_low) continue;
    if (!was_low) opened = at;
    for_each_bit(step.rose & clocks, [&](int clock) {
      ClockedFrame& frame = open[clock];
      if (frame.clocks == 0) frame.first_rise = at;
      if (frame.clocks++ < kMostClocks) frame.at_rises.push_back(step.high);
    });
    for_each_bit(step.fell & clocks, [&](int clock) {
      if (open[clock].at_falls.size() < kMostClocks) open[clock].at_falls.push_back(steps[at - 1].high);
    });
    moved |= (step.rose | step.fell) & clocks;
    if (!is_low) close(at, false);
    was_low = is_low;
  }
  // A wire that went low for good, as a relay's does, frames nothing.
  if (was_low && (steps[opened].fell & select) != 0) close(steps.size() - 1, true);
  return frames;
}

/// The wires that differ between the samples.
std::uint64_t varying(std::span<const std::uint64_t> samples) {
  std::uint64_t wires = 0;
  for (const std::uint64_t sample : samples) wires |= sample ^ samples.front();
  return wires;
}

/// The wires that move within some frame, and never much faster than the clock does during a frame's first byte.
std::uint64_t possible_data(const std::vector<Step>& steps, const std::vector<ClockedFrame>& frames,
                            std::uint64_t clock) {
  std::uint64_t moved = 0;
  std::uint64_t too_fast = 0;
  for (const ClockedFrame& frame : frames) {
    moved |= varying(frame.at_rises);
    std::uint64_t once = 0;
    std::uint64_t twice = 0;
    std::size_t rises_left = std::min<std::size_t>(frame.clocks, kBitsPerByte) - 1;
    for (std::size_t at = frame.first_rise + 1; rises_left > 0; ++at) {
      const std::uint64_t toggled = steps[at].rose | steps[at].fell;
      too_fast |= twice & toggled;
      twice |= once & toggled;
      once |= toggled;
      if ((steps[at].rose & clock) == 0) continue;
      once = twice = 0;
      --rises_left;
    }
  }
  return moved & ~too_fast & ~clock;
}

std::vector<Byte> bytes_of(std::span<const std::uint64_t> samples, std::uint64_t data) {
  std::vector<Byte> bytes(samples.size() / kBitsPerByte);
  for (std::size_t bit = 0; bit < bytes.size() * kBitsPerByte; ++bit) {
    if ((samples[bit] & data) != 0) bytes[bit / kBitsPerByte] |= 1 << (bit % kBitsPerByte);
  }
  return bytes;
}

BusTraffic decode_traffic(const std::vector<ClockedFrame>& frames, std::uint64_t data) {
  BusTraffic traffic{.other_readings = {{}, {}}};
  for (const ClockedFrame& frame : frames) {
    const std::span<const std::uint64_t> rises = frame.at_rises;
    traffic.bits.push_back(static_cast<int>(frame.is_cut ? frame.clocks / kBitsPerByte * kBitsPerByte : frame.clocks));
    traffic.frames.push_back(bytes_of(rises, data));
    traffic.other_readings[0].push_back(bytes_of(frame.at_falls, data));
    traffic.other_readings[1].push_back(bytes_of(rises.subspan(frame.clocks % kBitsPerByte == 1 ? 1 : 0), data));
  }
  return traffic;
}

/// Whether nearly all frames are whole bytes, or have one stray clock more.
bool holds_whole_bytes(const std::vector<ClockedFrame>& frames) {
  constexpr int kWholeForEachBroken = 4;
  int whole = 0;
  int broken = 0;
  for (const ClockedFrame& frame : frames) {
    if (!frame.is_cut) ++(frame.clocks % kBitsPerByte <= 1 ? whole : broken);
  }
  return whole > 0 && whole >= kWholeForEachBroken * broken;
}

struct Candidate {
  SeenBus bus;
  std::uint64_t select;
  std::vector<std::size_t> first_rises;
  double varying_commands = 0;  // the share of first bytes in which the data moves, as DIN does and DOUT does not
  std::size_t bits = 0;
  Time selected_for = 0;

  /// Larger is better. A PWM that keeps step with the clock decodes as well, but also runs between the frames.
  auto score() const {
    return std::tuple(bus.sense.level, bus.is_framed, bus.has_most_clocks, varying_commands, bits, -selected_for);
  }
};

Candidate make_candidate(const WireSteps& wires, int select, int clock, int data,
                         const std::vector<ClockedFrame>& frames) {
  const std::uint64_t data_mask = std::uint64_t{1} << data;
  Candidate candidate{{.wires = {wires.wires()[select], wires.wires()[clock], wires.wires()[data]},
                       .traffic = decode_traffic(frames, data_mask),
                       .first_clock = wires.steps()[frames.front().first_rise].time,
                       .is_framed = holds_whole_bytes(frames)},
                      std::uint64_t{1} << select};
  std::size_t varied = 0;
  for (const ClockedFrame& frame : frames) {
    const std::span first_byte(frame.at_rises.data(), std::min<std::size_t>(frame.clocks, kBitsPerByte));
    varied += (varying(first_byte) & data_mask) != 0 ? 1 : 0;
    candidate.first_rises.push_back(frame.first_rise);
    candidate.bits += frame.clocks;
    candidate.selected_for += frame.length;
  }
  candidate.varying_commands = static_cast<double>(varied) / static_cast<double>(frames.size());
  return candidate;
}

std::vector<Candidate> list_candidates(const WireSteps& wires, const BusQuery& query) {
  const auto allowed_as = [&](PinRole role) {
    std::uint64_t mask = 0;
    for (const int wire : wires.wires()) {
      if (query.allows(role, wire)) mask |= wires.mask_of(wire);
    }
    return mask;
  };
  const std::uint64_t clocks = allowed_as(PinRole::kClock);
  const std::uint64_t data_wires = allowed_as(PinRole::kData);
  std::vector<Candidate> candidates;
  for_each_bit(allowed_as(PinRole::kSelect), [&](int select) {
    const std::uint64_t others = ~(std::uint64_t{1} << select);
    const ClockedFrames frames = frames_of_select(wires.steps(), ~others, clocks & others);
    for_each_bit(clocks, [&](int clock) {
      const std::uint64_t possible = possible_data(wires.steps(), frames[clock], std::uint64_t{1} << clock);
      for_each_bit(possible & data_wires & others, [&](int data) {
        candidates.push_back(make_candidate(wires, select, clock, data, frames[clock]));
        SeenBus& bus = candidates.back().bus;
        if (query.sense_of) bus.sense = query.sense_of(bus.traffic);
      });
    });
  });
  return candidates;
}

/// Whether most of its frames begin while `select` is low.
bool begins_within(const Candidate& candidate, std::uint64_t select, const std::vector<Step>& steps) {
  const auto within =
      std::ranges::count_if(candidate.first_rises, [&](std::size_t at) { return (steps[at].low & select) != 0; });
  return 2 * within > std::ssize(candidate.first_rises);
}

bool rises_mostly_in_frames(const WireSteps& wires, const Candidate& candidate, int wire) {
  const std::uint64_t mask = wires.mask_of(wire);
  std::int64_t surplus = 0;
  for (const Step& step : wires.steps()) {
    if ((step.rose & mask) != 0) surplus += ((step.low | step.rose) & candidate.select) != 0 ? 1 : -1;
  }
  return surplus > 0;
}

bool is_explained_by(const Candidate& candidate, const Candidate& better, const WireSteps& wires) {
  const SeenBus& bus = candidate.bus;
  // Two displays may share all but their data. A PWM can look like such data by chance, but also moves between frames.
  if (bus.wires.select == better.bus.wires.select)
    return bus.sense.level != Sense::kLightsUp || bus.wires.clock != better.bus.wires.clock ||
           bus.traffic.frames == better.bus.traffic.frames || !rises_mostly_in_frames(wires, candidate, bus.wires.data);
  return better.bus.wires.has(bus.wires.select) || begins_within(candidate, better.select, wires.steps());
}

}  // namespace

bool BusQuery::allows(PinRole role, int wire) const {
  const auto takes_it = [&](SerialWires bus) { return role == PinRole::kSelect ? bus.has(wire) : bus.select == wire; };
  const auto listed = choices.find(role);
  const bool may_be =
      listed != choices.end() ? std::ranges::count(listed->second, wire) > 0 : std::ranges::count(taken, wire) == 0;
  return may_be && std::ranges::none_of(known, takes_it);
}

std::vector<SeenBus> find_serial_buses(std::span<const Change> changes, const BusQuery& query) {
  const WireSteps wires(changes, query.inverted);
  std::vector<Candidate> candidates = list_candidates(wires, query);
  for (Candidate& candidate : candidates)
    candidate.bus.has_most_clocks =
        candidate.bus.sense.is_display() && rises_mostly_in_frames(wires, candidate, candidate.bus.wires.clock);
  std::ranges::stable_sort(candidates, std::greater{}, &Candidate::score);
  std::vector<Candidate*> kept;
  for (Candidate& candidate : candidates) {
    const auto hides_it = [&](SerialWires known) {
      return begins_within(candidate, wires.mask_of(known.select), wires.steps());
    };
    if (std::ranges::any_of(query.known, hides_it)) continue;
    const auto better =
        std::ranges::find_if(kept, [&](Candidate* other) { return is_explained_by(candidate, *other, wires); });
    if (better == kept.end()) {
      kept.push_back(&candidate);
    } else if (SeenBus& bus = (*better)->bus;
               !bus.wires.has(candidate.bus.wires.select) && bus.traffic.frames == candidate.bus.traffic.frames) {
      bus.other_selects.push_back(candidate.bus.wires.select);
    }
  }
  std::vector<SeenBus> buses;
  for (Candidate* candidate : kept) {
    candidate->bus.has_most_clocks = rises_mostly_in_frames(wires, *candidate, candidate->bus.wires.clock);
    buses.push_back(std::move(candidate->bus));
  }
  return buses;
}

}  // namespace vfdsim
