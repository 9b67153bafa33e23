#include "models/pt6302/spec.h"

#include <array>

#include "models/common/misfit.h"
#include "models/pt6302/controller.h"
#include "models/roms.h"
#include "sim/check/common_rules.h"

namespace vfdsim::pt6302 {
namespace {

using Edges = TimingRule::Edges;

std::vector<TimingRule> make_timing() {
  std::vector<TimingRule> rules = paced::timing({
      {paced::kTC, 1 * kMicrosecond},
      {paced::kTCW, 300 * kNanosecond},
      {paced::kTDS, 300 * kNanosecond},
      {paced::kTDH, 300 * kNanosecond},
      {paced::kTCSS, 300 * kNanosecond},
      {paced::kTCSH, 16 * kMicrosecond},
      {paced::kTCSW, 300 * kNanosecond},
      {paced::kTDOFF, 8 * kMicrosecond},
      {paced::kTWRSTB, 300 * kNanosecond},
      {paced::kTRSOFF, 300 * kNanosecond},
  });
  rules[paced::kTDOFF].why = "The chip is still storing the byte before. Within one CGRAM pattern 300 ns is enough.";
  rules.insert(
      rules.end(),
      {
          {"tRSON", "VDD rise", "RSTB rise", 200 * kMicrosecond,
           "The supply must settle in reset. A compatible part prints this as a maximum, so it is only a warning.",
           "hold RSTB low {} longer after power-on", Severity::kWarning, Edges::kSupply},
          {"tPRZ", "VDD starts to rise", "VDD is up", 100 * kMicrosecond,
           "From 10 % to 90 %: only a scope's table shows it.", "let VDD rise {} more slowly", Severity::kWarning,
           Edges::kSupply},
          {"tPOF", "VDD fall", "VDD rise", 5 * kMillisecond, "The chip may not start cleanly.",
           "keep VDD off {} longer", Severity::kError, Edges::kSupply},
      });
  return rules;
}

FrameFit assess_frame(const std::vector<Byte>& frame) {
  const Command command = decode(frame[0]);
  if (command == Command::kUndefined || command == Command::kTestMode) return misfit(frame, "is no command");
  if (takes_data(command) && frame.size() == 1) return oddity(frame, "needs data");
  if (!takes_data(command) && frame.size() > 1) return misfit(frame, "takes no data");
  return {.switches_on = command == Command::kLightsSet && lights_of(frame[0]) != Lights::kAllOff,
          .writes_ram = command == Command::kDcramWrite};
}

std::unique_ptr<Core> make_core(const ChipSetup& setup) {
  return std::make_unique<Controller>(choose_fosc(spec(), setup.fosc), load_rom(spec(), setup.rom));
}

}  // namespace

const ChipSpec& spec() {
  static const std::vector<TimingRule> kTiming = make_timing();
  static const ChipSpec kSpec{
      .name = "pt6302",
      .part = {"PT6302"},
      .interfaces = {{
          .bus = paced::bus(),
          .timing = kTiming,
          .rules = {&paced::kClockIdleLow, &kChainedCommand, &kUnknownCommand, &kTestMode, &kOtherRom,
                    &paced::kNoSuchPattern, &kUndefinedCharacter},
          .stimulus_timing = {{"low", 1 * kMicrosecond},
                              {"high", 1 * kMicrosecond},
                              {"lead", 1 * kMicrosecond},
                              {"gap", 10 * kMicrosecond},
                              {"hold", 20 * kMicrosecond},
                              {"idle", 2 * kMicrosecond}},
      }},
      .outputs = {{"GR", kDigits}, {"SG", kDots}, {"AD", 2}, {"P", 2}},
      .fosc = {1'500'000, 2'000'000, 2'500'000},
      .most_grids = kDigits,
      .segments = kDots + 2,
      .dot_rows = kRows,
      .default_rom = "001",
      .supplies = {{3000, 3600, 80, 20}, {4500, 5500}},
      .assess_frame = assess_frame,
      .make_core = make_core,
      .boards_reverse_digits = true,
  };
  return kSpec;
}

}  // namespace vfdsim::pt6302
