#include "models/diagnosis/misreading.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/chips.h"
#include "models/diagnosis/bus_sense.h"
#include "sim/base/text.h"
#include "sim/check/common_rules.h"

namespace vfdsim {
namespace {

/// How the bytes came by their bit order.
enum class ByteOrigin { kEdges, kAnalyzer, kAnalyzerReversed };

bool diagnose_bit_order(const Probe& probe, Checker& checker, Time start, ByteOrigin origin) {
  const Frames& frames = probe.transfers().opening();
  const Frames reversed = with_bits_reversed(frames);
  if (!TrafficFit(probe.spec(), reversed).is_clearly_better_than({probe.spec(), frames})) return false;
  // 00H reads the same both ways, and would explain nothing.
  Byte example = -1;
  for (const auto& frame : frames) {
    for (const Byte byte : frame) example = example < 0 && byte >= 0 && byte != reversed_bits(byte) ? byte : example;
  }
  const std::string in_firmware = probe.interface().bus.msb_first ? "send the most significant bit first (MSBFIRST)"
                                                                  : "send the least significant bit first (LSBFIRST)";
  const std::string fix =
      origin == ByteOrigin::kEdges ? in_firmware
      : origin == ByteOrigin::kAnalyzerReversed
          ? "leave out --reverse-bits"
          : "if the analyzer decoded them in the other order, pass --reverse-bits; if not, " + in_firmware;
  checker.raise(kBitOrder, start, Advice{{fix}}, [&] {
    return fmt::format("the bytes make a valid start-up only with their bits reversed: {}H, for one, would be {}H",
                       format_byte(example), format_byte(reversed_bits(example)));
  });
  return true;
}

bool diagnose_chip(const Probe& probe, Checker& checker, Time start, ByteOrigin origin) {
  const Frames& frames = probe.transfers().opening();
  const Frames reversed = with_bits_reversed(frames);
  const TrafficFit own(probe.spec(), frames);
  if (own.lights_up() && own.errors <= 1) return false;
  std::vector<std::string_view> better;
  int fewest_doubts = own.misfits;
  for (const ChipSpec* other : all_chips()) {
    // An analyzer's bytes would go on the other chip's wire in that chip's own order.
    const bool same_order =
        other->interfaces[0].bus.msb_first == probe.interface().bus.msb_first || origin != ByteOrigin::kEdges;
    const TrafficFit fit(*other, same_order ? frames : reversed);
    if (!fit.is_clearly_better_than(own) || fit.misfits > fewest_doubts) continue;
    if (std::exchange(fewest_doubts, fit.misfits) != fit.misfits) better.clear();
    better.push_back(other->name);
  }
  if (better.empty()) return false;
  const Advice advice{
      {fmt::format("check the part number and the driver; to judge it as that chip, use --chip {}", better[0])}};
  checker.raise(kWrongChip, start, advice, [&] {
    return fmt::format("the first frames are not a valid start-up of the {} ({}); the traffic fits the {}",
                       probe.spec().name, own.explain(), fmt::join(better, " or the "));
  });
  return true;
}

void diagnose_framing(const Probe& probe, Checker& checker) {
  const TransferLog& transfers = probe.transfers();
  const Frames& frames = transfers.opening();
  if (has_stuck_data(frames)) {
    checker.raise(kStuckData, transfers.opening_times().front(),
                  [] { return "the data never changes within a byte: each of the first frames' bytes is 00H or FFH"; });
  } else if (const auto at = find_split_frame(probe.spec(), frames)) {
    checker.raise(kSplitFrame, transfers.opening_times()[*at], [&] {
      return fmt::format(
          "the select rose right after the address command {}H, so the data that follows is read as commands",
          format_byte(frames[*at].front()));
    });
  }
}

}  // namespace

std::optional<AdvisedFinding> find_inverted_select(const Probe& probe, const TraceFacts& facts,
                                                   const PinAssignment& pins) {
  const BusSpec& bus = probe.interface().bus;
  const Frames& unheard = probe.deselected_frames();
  // On a shared bus the chip has traffic of its own, or the rest is not in its language.
  if (unheard.size() < 2 || unheard.size() <= probe.transfers().count()) return {};
  if (bus.is_serial()) {
    const TrafficFit own(probe.spec(), probe.transfers().opening());
    if (own.writes_ram || own.switches_on || !TrafficFit(probe.spec(), unheard).is_plausible()) return {};
  }
  const int pin = bus.is_serial() ? bus.find(PinRole::kSelect) : bus.find("CS");
  const std::string_view name = bus.pins[pin].name;
  const std::string& channel = pins.channels[pin];
  const std::string inverted = fmt::format("{}={}", name, channel.starts_with('!') ? channel.substr(1) : '!' + channel);
  const Occurrence seen{facts.start,
                        fmt::format("the traffic passes while {} is high, but that select is active low", name)};
  return AdvisedFinding{
      {std::string(kSelectPolarity.name), kSelectPolarity.severity, 1, "", {seen}},
      {{fmt::format("keep {} high at rest, and low during a transfer", name)},
       {"or, if the chip sees this channel inverted, pass --map " + quoted_for_shell(inverted), true}}};
}

void diagnose_traffic(const Probe& probe, Checker& checker, const TraceFacts& facts, const PinAssignment& pins,
                      bool bits_were_reversed) {
  if (!probe.interface().bus.is_serial()) return;
  if (const std::optional<AdvisedFinding> inverted = find_inverted_select(probe, facts, pins)) {
    checker.log().findings().push_back(*inverted);
    return;
  }
  const ByteOrigin origin = facts.edge_times == EdgeTimes::kAll ? ByteOrigin::kEdges
                            : bits_were_reversed                ? ByteOrigin::kAnalyzerReversed
                                                                : ByteOrigin::kAnalyzer;
  const bool is_explained =
      diagnose_bit_order(probe, checker, facts.start, origin) || diagnose_chip(probe, checker, facts.start, origin);
  if (!is_explained) diagnose_framing(probe, checker);
}

}  // namespace vfdsim
