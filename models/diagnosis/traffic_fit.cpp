#include "models/diagnosis/traffic_fit.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

namespace vfdsim {

TrafficFit::TrafficFit(const ChipSpec& chip, const Frames& all_frames) {
  std::set<std::pair<Byte, Byte>> seen;
  bool clears_too_far = false;
  for (const std::vector<Byte>& frame : all_frames) {
    if (frame.empty() || frame[0] == kUnknownByte) continue;
    // In a frame of two bytes, the second may be the instruction.
    if (!seen.emplace(frame[0], frame.size() == 2 ? frame[1] : -static_cast<Byte>(frame.size())).second) continue;
    const FrameFit fit = chip.assess_frame(frame);
    ++frames;
    misfits += fit.misfits;
    if (fit.harm == FrameFit::Harm::kFinding) errors += fit.misfits;
    if (fit.harm == FrameFit::Harm::kClearsTooFar && !std::exchange(clears_too_far, true)) ++errors;
    reads = reads || fit.reads;
    if (fit.misfits > 0 && std::ranges::count(faults, fit.why) == 0) faults.push_back(fit.why);
    switches_on = switches_on || fit.switches_on;
    writes_ram = writes_ram || fit.writes_ram;
  }
}

std::string TrafficFit::explain() const {
  constexpr std::size_t kMostNamed = 2;
  if (frames == 0) return "no whole byte is sent";
  const std::size_t named = std::min(faults.size(), kMostNamed);
  std::string against = fmt::format("{}{}", fmt::join(faults.begin(), faults.begin() + named, "; "),
                                    faults.size() > named ? fmt::format("; and {} more", faults.size() - named) : "");
  if (!is_plausible() && !faults.empty()) return against;
  const std::string does = lights_up()   ? "writes its RAM and switches it on"
                           : writes_ram  ? "writes its RAM"
                           : switches_on ? "switches it on"
                                         : "neither writes its RAM nor switches it on";
  return faults.empty() ? "every frame is one of its commands; the traffic " + does
                        : fmt::format("the traffic {}, but {}", does, against);
}

Frames with_bits_reversed(Frames frames) {
  for (std::vector<Byte>& frame : frames) std::ranges::transform(frame, frame.begin(), reversed_bits);
  return frames;
}

}  // namespace vfdsim
