#include "models/diagnosis/bus_sense.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "models/chips.h"

namespace vfdsim {
namespace {

constexpr int kBitsInAByte = 8;

/// A real driver may make a mistake or two. Bytes that are no commands at all misfit in most frames.
bool lights_a_display(const TrafficFit& fit) {
  return fit.lights_up() && fit.errors <= std::max(1, fit.frames / 3) && 2 * fit.misfits <= fit.frames;
}

/// Reads aside, which a driver may end early.
bool is_mostly_whole(const ChipSpec& chip, const BusTraffic& traffic, const Frames& frames) {
  int surplus = 0;
  for (std::size_t at = 0; at < frames.size(); ++at) {
    const bool is_whole = traffic.bits[at] % kBitsInAByte <= 1;
    surplus += !frames[at].empty() && (is_whole || chip.assess_frame(frames[at]).reads) ? 1 : -1;
  }
  return surplus >= 0;
}

/// How else the traffic lights a display, or "".
std::string find_misreading(const ChipSpec& chip, const BusTraffic& traffic) {
  const auto lights = [](const ChipSpec& reader, const Frames& frames) {
    const TrafficFit fit(reader, frames);
    return fit.lights_up() && fit.is_plausible();
  };
  if (lights(chip, with_bits_reversed(in_order_of(chip, traffic.frames)))) return "a start-up with its bits reversed";
  for (const Frames& frames : traffic.other_readings) {
    if (lights(chip, frames) || lights(chip, with_bits_reversed(frames))) return "a start-up that is a bit out of step";
  }
  for (const ChipSpec* other : all_chips()) {
    if (lights(*other, in_order_of(*other, traffic.frames))) return fmt::format("a start-up of the {}", other->name);
  }
  return "";
}

/// A shift register's latch frames always as many bytes.
bool has_several_lengths(const Frames& frames) {
  std::set<std::size_t> lengths;
  for (const std::vector<Byte>& frame : frames) {
    if (!frame.empty()) lengths.insert(frame.size());
  }
  return lengths.size() > 1;
}

Sense sense_to_chip(const ChipSpec& chip, const BusTraffic& traffic) {
  const Frames frames = in_order_of(chip, traffic.frames);
  const TrafficFit fit(chip, frames);
  if (lights_a_display(fit)) return {Sense::kLightsUp, fit.explain()};
  if (const std::string how = find_misreading(chip, traffic); !how.empty()) return {Sense::kMisread, how};
  if (!is_mostly_whole(chip, traffic, frames)) return {Sense::kNone, "they are not whole bytes"};
  constexpr int kFewestStartBytes = 3;
  const bool has_shape =
      chip.interfaces.front().start_byte != nullptr ? fit.frames >= kFewestStartBytes : has_several_lengths(frames);
  if (fit.writes_ram && fit.is_plausible() && has_shape) return {Sense::kWrites, fit.explain()};
  if (has_stuck_data(frames) || find_split_frame(chip, frames)) return {Sense::kLikely, fit.explain()};
  const bool is_all_commands = fit.misfits == 0 && (fit.frames > 1 || fit.reads);
  const bool is_sloppy = fit.writes_ram && fit.frames > 1 && 2 * fit.misfits <= fit.frames;
  if (!fit.is_plausible() && !is_all_commands && !is_sloppy) return {Sense::kNone, fit.explain()};
  return {has_shape ? Sense::kLikely : Sense::kSlight, fit.explain()};
}

}  // namespace

SenseOf sense_for(const ChipSpec* chip) {
  return [chip](const BusTraffic& traffic) {
    if (chip != nullptr) return sense_to_chip(*chip, traffic);
    Sense best{Sense::kNone, "they fit none of the chips"};
    for (const ChipSpec* any : all_chips()) {
      Sense sense = sense_to_chip(*any, traffic);
      if (sense.level > best.level) best = std::move(sense);
    }
    return best;
  };
}

Frames in_order_of(const ChipSpec& chip, const Frames& frames) {
  return chip.interfaces.front().bus.msb_first ? with_bits_reversed(frames) : frames;
}

std::optional<std::size_t> find_split_frame(const ChipSpec& chip, const Frames& frames) {
  if (TrafficFit(chip, frames).is_plausible() && TrafficFit(chip, frames).writes_ram) return {};
  const auto is_legible = [](const std::vector<Byte>& frame) { return !frame.empty() && frame[0] != kUnknownByte; };
  for (std::size_t at = 0; at + 1 < frames.size() && is_legible(frames[at]); ++at) {
    const std::vector<Byte>& frame = frames[at];
    if (frame.size() != 1 || !chip.assess_frame({frame[0], 0}).writes_ram) {
      if (chip.assess_frame(frame).harm == FrameFit::Harm::kFinding) return {};
      continue;
    }
    // Data that comes a byte a frame may pass for commands for a while.
    for (std::size_t next = at + 1; next < frames.size() && is_legible(frames[next]); ++next) {
      const FrameFit fit = chip.assess_frame(frames[next]);
      if (fit.misfits > 0) return at;
      if (frames[next].size() > 1) break;
    }
  }
  return {};
}

bool has_stuck_data(const Frames& frames) {
  constexpr Byte kAllOnes = 0xFF;
  const auto is_stuck = [](Byte byte) { return byte == 0 || byte == kAllOnes; };
  return has_several_lengths(frames) && std::ranges::all_of(frames, [&](const std::vector<Byte>& frame) {
           return std::ranges::all_of(frame, is_stuck);
         });
}

}  // namespace vfdsim
