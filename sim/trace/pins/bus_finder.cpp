#include "sim/trace/pins/bus_finder.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <tuple>
#include <utility>

#include "sim/base/text.h"
#include "sim/trace/pins/wire_steps.h"

namespace vfdsim {
namespace {

using Step = WireSteps::Step;
using Samples = std::vector<std::uint64_t>;  // the wires that were high, at each edge of a clock

constexpr int kBitsPerByte = 8;
constexpr std::size_t kFewestClocks = 6;
constexpr std::size_t kMostClocks = 1024;  // of a frame
constexpr std::size_t kMostFrames = 1000;

/// One stretch in which a select is low, as one clock samples it.
struct ClockedFrame {
  Samples at_rises;
  Samples at_falls;
  std::size_t clocks = 0;
  std::size_t first_rise = 0;  // a step
  Time length = 0;
  bool is_cut = false;  // by the start or the end of the record
};

/// By clock.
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
      if (frame.clocks >= kFewestClocks && frames[clock].size() < kMostFrames) frames[clock].push_back(frame);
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

/// A stray clock is allowed for.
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
  double lively_commands = 0;  // the share of first bytes in which the data moves; a chip's answer stays still in them
  std::size_t bits = 0;
  Time selected_for = 0;

  /// Larger is better. A PWM that keeps step with the clock decodes as well, but also runs between the frames.
  auto merit() const {
    return std::tuple(bus.sense.level, bus.is_framed, bus.has_most_clocks, lively_commands, bits, -selected_for);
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
  std::size_t lively = 0;
  for (const ClockedFrame& frame : frames) {
    const std::span first_byte(frame.at_rises.data(), std::min<std::size_t>(frame.clocks, kBitsPerByte));
    lively += (varying(first_byte) & data_mask) != 0 ? 1 : 0;
    candidate.first_rises.push_back(frame.first_rise);
    candidate.bits += frame.clocks;
    candidate.selected_for += frame.length;
  }
  candidate.lively_commands = static_cast<double>(lively) / static_cast<double>(frames.size());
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

bool has_most_clocks(const WireSteps& wires, const Candidate& candidate) {
  return rises_mostly_in_frames(wires, candidate, candidate.bus.wires.clock);
}

/// A PWM runs on between the frames, and its samples may spell a start-up by chance.
bool data_moves_mostly_in_frames(const WireSteps& wires, const Candidate& candidate) {
  return rises_mostly_in_frames(wires, candidate, candidate.bus.wires.data);
}

bool is_shadow_of(const Candidate& candidate, const Candidate& better, const WireSteps& wires) {
  const SeenBus& bus = candidate.bus;
  // Two displays may share all but their data.
  if (bus.wires.select == better.bus.wires.select)
    return bus.sense.level != Sense::kLightsUp || bus.wires.clock != better.bus.wires.clock ||
           bus.traffic.frames == better.bus.traffic.frames || !data_moves_mostly_in_frames(wires, candidate);
  return better.bus.wires.has(bus.wires.select) || begins_within(candidate, better.select, wires.steps());
}

}  // namespace

bool BusQuery::allows(PinRole role, int wire) const {
  const auto takes_it = [&](SerialWires bus) { return role == PinRole::kSelect ? bus.has(wire) : bus.select == wire; };
  return may_be(role, wire) && std::ranges::none_of(known, takes_it);
}

std::vector<SeenBus> find_serial_buses(std::span<const Change> changes, const BusQuery& query) {
  const WireSteps wires(changes, query.inverted);
  std::vector<Candidate> candidates = list_candidates(wires, query);
  for (Candidate& candidate : candidates)
    candidate.bus.has_most_clocks = candidate.bus.sense.is_display() && has_most_clocks(wires, candidate);
  std::ranges::stable_sort(candidates, std::greater{}, &Candidate::merit);
  std::vector<Candidate*> kept;
  for (Candidate& candidate : candidates) {
    const auto hides_it = [&](SerialWires known) {
      return begins_within(candidate, wires.mask_of(known.select), wires.steps());
    };
    if (std::ranges::any_of(query.known, hides_it)) continue;
    const auto better =
        std::ranges::find_if(kept, [&](Candidate* other) { return is_shadow_of(candidate, *other, wires); });
    if (better == kept.end()) {
      kept.push_back(&candidate);
    } else if (SeenBus& bus = (*better)->bus;
               !bus.wires.has(candidate.bus.wires.select) && bus.traffic.frames == candidate.bus.traffic.frames) {
      bus.other_selects.push_back(candidate.bus.wires.select);
    }
  }
  std::vector<SeenBus> buses;
  for (Candidate* candidate : kept) {
    candidate->bus.has_most_clocks = has_most_clocks(wires, *candidate);
    buses.push_back(std::move(candidate->bus));
  }
  return buses;
}

std::vector<SeenBus> choose_displays(std::span<const SeenBus> seen, Sense::Level least) {
  std::vector<SeenBus> displays;
  std::ranges::copy_if(seen, back_inserter(displays), [](const SeenBus& bus) { return bus.sense.is_display(); });
  std::ranges::stable_sort(displays, {}, &SeenBus::first_clock);
  if (seen.empty() || seen.front().sense.is_display()) return displays;
  const SeenBus& best = seen.front();
  const bool has_equal = seen.size() > 1 && seen[1].sense.level == best.sense.level &&
                         (best.sense.level > Sense::kNone || seen[1].is_framed);
  const bool is_noise = best.sense.level == Sense::kNone && !best.is_framed;
  if (best.sense.level >= least && !has_equal && !is_noise) displays.insert(displays.begin(), best);
  return displays;
}

std::string format_serial_map(SerialWires wires, const BusSpec& bus, const WireName& name_of) {
  std::vector<std::string> entries;
  for (const auto& [role, wire] : wires.by_role())
    entries.push_back(fmt::format("{}={}", bus.pins[bus.find(role)].name, wire < 0 ? "PIN" : name_of(wire)));
  return quoted_for_shell(fmt::format("{}", fmt::join(entries, ",")));
}

std::string describe_buses(std::span<const SeenBus> seen, const BusSpec& bus, const WireName& name_of) {
  constexpr std::size_t kMostListed = 6;
  std::string text;
  for (const SeenBus& one : seen.first(std::min(seen.size(), kMostListed))) {
    const auto [fewest, most] = std::ranges::minmax(one.traffic.bits);
    const std::size_t count = one.traffic.bits.size();
    text += fmt::format("\n  --map {} has {}{} frame{} of {} bits{}", format_serial_map(one.wires, bus, name_of),
                        count == kMostFrames ? "at least " : "", count, count == 1 ? "" : "s",
                        fewest == most ? std::to_string(most) : fmt::format("{} to {}", fewest, most),
                        one.sense.why.empty() ? "" : ": " + one.sense.why);
  }
  return text;
}

std::string mention_other_selects(const SeenBus& seen, const BusSpec& bus, const WireName& name_of) {
  if (seen.other_selects.empty()) return "";
  const std::string other = name_of(seen.other_selects.front());
  return fmt::format("{} frames the same bytes, with more time around them. If it is the select, use --map {}.", other,
                     quoted_for_shell(fmt::format("{}={}", bus.pins[bus.find(PinRole::kSelect)].name, other)));
}

std::vector<bool> worth_keeping(std::span<const Change> changes, std::span<const SeenBus> candidates) {
  constexpr std::size_t kChangesOfABusyWire = 500;
  const std::span older = changes.first(changes.size() / 2);
  const std::vector<std::size_t> counts = count_changes(older);
  std::vector<bool> keeps(changes.size(), true);
  std::vector<std::size_t> latest(counts.size());
  std::vector<bool> is_selected(candidates.size());
  std::size_t kept = 0;
  for (std::size_t at = 0; at < older.size(); ++at) {
    if (older[at].tap >= counts.size()) {
      keeps[at] = older[at].tap != Change::kTimePasses;
      continue;
    }
    const int wire = static_cast<int>(older[at].tap);
    bool is_wanted = counts[wire] < kChangesOfABusyWire;
    for (std::size_t bus = 0; bus < candidates.size(); ++bus) {
      const SerialWires& wires = candidates[bus].wires;
      if (wire == wires.select && is_wanted) {
        is_selected[bus] = older[at].level == Logic::kLow;
        // The frame begins from these levels.
        for (const int other : {wires.clock, wires.data}) {
          if (other < std::ssize(latest)) keeps[latest[other]] = true;
        }
      }
      is_wanted = is_wanted || (is_selected[bus] && wires.has(wire));
    }
    keeps[at] = is_wanted && ++kept < older.size() / 2;
    latest[wire] = at;
  }
  for (const std::size_t at : latest) keeps[at] = true;
  return keeps;
}

}  // namespace vfdsim
