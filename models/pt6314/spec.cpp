#include "models/pt6314/spec.h"

#include <array>
#include <optional>

#include "models/common/misfit.h"
#include "models/common/pin_names.h"
#include "models/pt6314/parallel_bus.h"
#include "models/pt6314/registers.h"
#include "models/pt6314/serial_bus.h"
#include "models/roms.h"
#include "sim/base/error.h"
#include "sim/check/common_rules.h"
#include "sim/chip/core.h"

namespace vfdsim::pt6314 {
namespace {

using Edges = TimingRule::Edges;
constexpr Time kNs = kNanosecond;

constexpr TimingRule kResetPulse{"tWRE",
                                 "/RESET fall",
                                 "/RESET rise",
                                 500 * kNs,
                                 "A shorter pulse may not reset everything.",
                                 "hold /RESET low {} longer"};
constexpr TimingRule kResetTime{"tRES",
                                "VDD rise",
                                "first access",
                                100 * kMicrosecond,
                                "The power-on reset is still running.",
                                "wait {} longer after power-on",
                                Severity::kError,
                                Edges::kSupply};
constexpr TimingRule kOffTime{"tOFF",
                              "VDD fall",
                              "VDD rise",
                              1 * kMillisecond,
                              "The power-on reset may not run.",
                              "keep VDD off {} longer",
                              Severity::kError,
                              Edges::kSupply};

constexpr std::array<TimingRule, 12> kSerialTiming{{
    kResetPulse,
    kResetTime,
    kOffTime,
    {"tCYK", "SCK fall", "next SCK fall", 500 * kNs, "The shift register runs at 2 MHz at most.",
     "make each clock period {} longer"},
    {"tWHK", "SCK rise", "SCK fall", 200 * kNs, "A shorter pulse may not shift.", "hold SCK high {} longer"},
    {"tWLK", "SCK fall", "SCK rise", 200 * kNs, "A shorter pulse may not shift.", "hold SCK low {} longer"},
    {"tHSTBK", "STB fall", "first SCK fall", 100 * kNs, "The first bit may be missed.",
     "wait {} longer after pulling STB low"},
    {"tDS", "SI change", "SCK rise", 100 * kNs, "The old bit may be sampled.", "set SI {} earlier before SCK rises"},
    {"tDH", "SCK rise", "SI change", 100 * kNs, "The next bit may be sampled.", "hold SI {} longer after SCK rises"},
    {"tDKSTB", "last SCK rise", "STB rise", 500 * kNs, "The byte may be lost.",
     "keep STB low {} longer after the last clock"},
    {"tWSTB", "STB rise", "STB fall", 500 * kNs, "Two frames may merge into one.",
     "keep STB high {} longer between frames", Severity::kError, Edges::kSelectOnly},
    {"tWAIT", "8th SCK rise of a read", "next SCK fall", 1 * kMicrosecond, "The first bit may not be ready.",
     "keep SCK high {} longer after the start byte's last rise", Severity::kError, TimingRule::Edges::kAfterByte},
}};

constexpr std::array<TimingRule, 10> kM68Timing{{
    kResetPulse,
    kResetTime,
    kOffTime,
    {"tCYCE", "E rise", "next E rise", 500 * kNs, "The access before is not finished.", "start each strobe {} later"},
    {"PWEH", "E rise", "E fall", 230 * kNs, "A shorter strobe may be missed. Only the time with /CS low counts.",
     "hold E high {} longer"},
    {"PWEL", "E fall", "E rise", 230 * kNs, "Two strobes may merge into one.", "hold E low {} longer"},
    {"tAS", "RS, R/W or /CS change", "E rise", 20 * kNs, "The wrong register may be chosen.",
     "set RS, R/W and /CS {} earlier before E rises"},
    {"tAH", "E fall", "RS, R/W or /CS change", 10 * kNs, "The wrong register may be chosen.",
     "hold RS, R/W and /CS {} longer after E falls"},
    {"tDS", "data change", "E fall", 80 * kNs, "The old data may be taken.", "set the data {} earlier before E falls"},
    {"tDH", "E fall", "data change", 10 * kNs, "The next data may be taken.", "hold the data {} longer after E falls"},
}};

constexpr std::array<TimingRule, 12> kI80Timing{{
    kResetPulse,
    kResetTime,
    kOffTime,
    {"tCYC8", "strobe fall", "next strobe fall", 168 * kNs, "The access before is not finished.",
     "start each strobe {} later"},
    {"tCCLW", "/WR fall", "/WR rise", 30 * kNs, "A shorter strobe may be missed. Only the time with /CS low counts.",
     "hold /WR low {} longer"},
    {"tCCLR", "/RD fall", "/RD rise", 70 * kNs, "The data may not be out yet. Only the time with /CS low counts.",
     "hold /RD low {} longer"},
    {"tCCHW", "/WR rise", "next strobe fall", 100 * kNs, "Two strobes may merge into one.",
     "wait {} longer after /WR rises"},
    {"tCCHR", "/RD rise", "next strobe fall", 70 * kNs, "Two strobes may merge into one.",
     "wait {} longer after /RD rises"},
    {"tRS8", "RS change", "strobe fall", 10 * kNs, "The wrong register may be chosen.",
     "set RS {} earlier before the strobe falls"},
    {"tRH8", "strobe rise", "RS change", 10 * kNs, "The wrong register may be chosen.",
     "hold RS {} longer after the strobe rises"},
    {"tDS8", "data change", "/WR rise", 55 * kNs, "The old data may be taken.",
     "set the data {} earlier before /WR rises"},
    {"tDH8", "/WR rise", "data change", 55 * kNs, "The next data may be taken.",
     "hold the data {} longer after /WR rises"},
}};

constexpr Time kTDD = 160 * kNs;
constexpr Time kTACC8 = 70 * kNs;

Interface serial_interface() {
  PinSpec si = data_pin("SI");
  si.aliases.insert(si.aliases.end(), {"SI/SO", "SISO", "SI_SO"});
  return {
      .bus = {"serial",
              true,
              {select_pin("STB"),
               si,
               clock_pin("SCK"),
               {"CS", PinRole::kControl, false, Logic::kLow, {}},
               reset_pin("RESET"),
               supply_pin()}},
      .timing = kSerialTiming,
      .rules = {&kBadStartByte, &kChainedCommand, &kAddressOutOfRange, &kBusContention, &kStaleRead, &kReadDiffers,
                &kNoFunctionSet, &kTextInCgram, &kUndefinedCharacter},
      .stimulus_timing = {{"low", 500 * kNs},
                          {"high", 500 * kNs},
                          {"lead", 500 * kNs},
                          {"gap", 2000 * kNs},
                          {"hold", 1000 * kNs},
                          {"idle", 1000 * kNs}},
      .read_pins = {"SO", 1},
      .answer_delay = {150 * kNs, 150 * kNs},  // tODD
      .start_byte = [](bool is_data,
                       bool is_read) { return kSyncBits | (is_read ? kReadBit : 0) | (is_data ? kRsBit : 0); },
  };
}

Interface parallel_interface(std::string_view name, std::span<const TimingRule> timing, Time answer_delay,
                             const PinSpec& second, const PinSpec& third) {
  Interface interface {
    .bus = {name,
            true,
            {{"RS", PinRole::kControl, true, Logic::kLow, {"DC", "D/C"}},
             second,
             third,
             {"CS", PinRole::kControl, false, Logic::kLow, {"CSB"}},
             reset_pin("RESET"),
             supply_pin()}},
    .timing = timing, .rules = {&kNibblePhase, &kAddressOutOfRange, &kBusContention, &kStaleRead,
                                &kReadDiffers, &kNoFunctionSet,     &kTextInCgram,   &kUndefinedCharacter},
    .stimulus_timing = {{"lead", 100 * kNs}, {"pulse", 500 * kNs}, {"hold", 100 * kNs}, {"idle", 500 * kNs}},
    .read_pins = {"DB_OUT", 8}, .answer_delay = {answer_delay, answer_delay},
  };
  for (const std::string_view pin : {"DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7"}) {
    interface.bus.pins.push_back({pin, PinRole::kParallelData, pin >= "DB4", Logic::kLow, {}});
  }
  return interface;
}

FrameFit assess_frame(const std::vector<Byte>& frame) {
  if ((frame[0] & ~(kReadBit | kRsBit)) != kSyncBits) return misfit(frame, "is no start byte");
  if (frame.size() > 2) return misfit(frame, "takes one byte only");
  if ((frame[0] & kReadBit) != 0) return {.reads = true};
  if (frame.size() == 1) return {};
  return {.switches_on = frame[0] == kSyncBits && (frame[1] & 0xFC) == 0x0C,
          .writes_ram = frame[0] == (kSyncBits | kRsBit)};
}

std::optional<bool> strap_level(const ChipSetup& setup, std::string_view strap) {
  const auto found = setup.straps.find(strap);
  return found == setup.straps.end() ? std::nullopt : std::optional(found->second);
}

void apply_straps(ChipSetup& setup) {
  const auto ifsel = strap_level(setup, "IFSEL");
  const auto mcu = strap_level(setup, "MCU");
  if (ifsel.value_or(false) != mcu.has_value() && ifsel != false) refuse("a parallel bus needs both IFSEL = 1 and MCU");
  if (ifsel) {
    const std::string bus = !*ifsel ? "serial" : mcu == true ? "m68" : "i80";
    if (!setup.bus.empty() && setup.bus != bus)
      refuse("IFSEL and MCU choose the {} bus, but 'bus' says {}", bus, setup.bus);
    setup.bus = bus;
  }
  const auto ds0 = strap_level(setup, "DS0");
  const auto ds1 = strap_level(setup, "DS1");
  if (ds0.has_value() != ds1.has_value()) refuse("give both DS0 and DS1");
  if (ds0 && ds1) {
    const int grids = spec().grid_choices[(*ds1 ? 2 : 0) + (*ds0 ? 1 : 0)];
    if (setup.grids != 0 && setup.grids != grids)
      refuse("DS1 and DS0 choose {} grids, but 'grids' says {}", grids, setup.grids);
    setup.grids = grids;
  }
}

std::unique_ptr<Core> make_core(const ChipSetup& setup) {
  const Straps straps = straps_of(setup);
  check_grids(spec(), straps.grids);
  const Interface& interface = spec().interface(setup.bus);
  const std::int64_t fosc = choose_fosc(spec(), setup.fosc);
  const Font font = load_rom(spec(), setup.rom);
  if (interface.bus.is_serial()) return std::make_unique<SerialController>(interface, fosc, straps, font);
  return std::make_unique<ParallelController>(interface, fosc, straps, font);
}

}  // namespace

Straps straps_of(const ChipSetup& setup) {
  constexpr int kUsualGrids = 20;
  return {setup.grids != 0 ? setup.grids : kUsualGrids, strap_level(setup, "DLS").value_or(true),
          strap_level(setup, "RL1").value_or(false), strap_level(setup, "RL2").value_or(false)};
}

const ChipSpec& spec() {
  static const ChipSpec kSpec{
      .name = "pt6314",
      .part = {"PT6314"},
      .interfaces = {serial_interface(),
                     parallel_interface("m68", kM68Timing, kTDD,
                                        {"RW", PinRole::kControl, false, Logic::kLow, {"R/W", "R_W", "RNW"}},
                                        {"E", PinRole::kControl, true, Logic::kLow, {"EN", "ENABLE"}}),
                     parallel_interface("i80", kI80Timing, kTACC8,
                                        {"WR", PinRole::kControl, true, Logic::kHigh, {"WRB", "WE"}},
                                        {"RD", PinRole::kControl, false, Logic::kHigh, {"RDB"}})},
      .outputs = {{"GR", kOwnGrids},
                  {"SG", 2 * kDots},
                  {"SG_PINS", 2 * kDots},
                  {"extension", 4, {"SDO", "SLK", "LATCH", "CLR"}}},
      .straps = {"IFSEL", "MCU", "DS0", "DS1", "DLS", "RL1", "RL2"},
      .grid_choices = {16, 20, 24, 40},
      .fosc = {392'000, 560'000, 900'000},
      .most_grids = kLineLength,
      .segments = 2 * kDots,
      .dot_rows = kRows,
      .default_rom = "001",
      .supplies = {{4500, 5500, 70, 30, {"SCK", "E", "RD", "RESET"}}},
      .assess_frame = assess_frame,
      .apply_straps = apply_straps,
      .make_core = make_core,
  };
  return kSpec;
}

}  // namespace vfdsim::pt6314
