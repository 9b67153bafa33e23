#include "models/futaba/spec.h"

#include "models/common/misfit.h"
#include "models/common/paced_bus.h"
#include "models/futaba/controller.h"
#include "models/roms.h"

namespace vfdsim::futaba {
namespace {

FrameFit assess_frame(const std::vector<Byte>& frame) {
  const Command command = decode(frame[0]);
  if (command == Command::kUndefined) return misfit(frame, "is no command");
  if (frame.size() == 1 && needs_data(command)) return oddity(frame, "needs data");
  if (frame.size() > 2 && !writes_ram(command)) return misfit(frame, "takes one more byte at most");
  return {.switches_on = command == Command::kLightsSet && lights_of(frame[0]) != Lights::kAllOff,
          .writes_ram = command == Command::kDcramWrite};
}

std::unique_ptr<Core> make_core(const ChipSetup& setup) {
  return std::make_unique<Controller>(choose_fosc(spec(), setup.fosc), load_rom(spec(), setup.rom));
}

}  // namespace

const ChipSpec& spec() {
  static const std::vector<TimingRule> kTiming = paced::timing({
      {paced::kTC, 2 * kMicrosecond},
      {paced::kTCW, 700 * kNanosecond},
      {paced::kTDS, 300 * kNanosecond},
      {paced::kTDH, 300 * kNanosecond},
      {paced::kTCSS, 1 * kMicrosecond},
      {paced::kTCSH, 1 * kMicrosecond},
      {paced::kTCSW, 1 * kMicrosecond},
      {paced::kTDOFF, 2 * kMicrosecond},
      {paced::kTWRSTB, 10 * kMicrosecond},
      {paced::kTRSOFF, 2 * kMillisecond},
  });
  static const ChipSpec kSpec{
      .name = "8md06inkm",
      .part = {"8-MD-06INKM"},
      .interfaces = {{
          .bus = paced::bus(),
          .timing = kTiming,
          .rules = {&paced::kClockIdleLow, &kChainedCommand, &kUnknownCommand, &kAddressOutOfRange,
                    &paced::kNoSuchPattern, &kUndefinedCharacter},
          .stimulus_timing = {{"low", 2 * kMicrosecond},
                              {"high", 2 * kMicrosecond},
                              {"lead", 2 * kMicrosecond},
                              {"gap", 4 * kMicrosecond},
                              {"hold", 4 * kMicrosecond},
                              {"idle", 4 * kMicrosecond}},
          .stimulus_reset = {.pulse = 20 * kMicrosecond, .recovery = 3 * kMillisecond},
      }},
      .outputs = {{"GR", kGrids}, {"SG", kDots}, {"AD", kSymbols}},
      // No tolerance is printed, so this is the 30 % that the other chips' resistors give.
      .fosc = {707'000, 1'010'000, 1'313'000},
      .most_grids = kGrids,
      .segments = kDots + kSymbols,
      .dot_rows = paced::kRows,
      .default_rom = "02",
      .supplies = {{3000, 3600, 80, 20}},
      .assess_frame = assess_frame,
      .make_core = make_core,
  };
  return kSpec;
}

}  // namespace vfdsim::futaba
