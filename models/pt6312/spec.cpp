#include "models/pt6312/spec.h"

#include <fmt/format.h>

#include "models/common/derived_spec.h"
#include "models/common/misfit.h"
#include "models/common/pin_names.h"
#include "models/pt6312/controller.h"
#include "sim/check/common_rules.h"

namespace vfdsim::pt6312 {
namespace {

constexpr std::array<TimingRule, 6> kTiming{{
    {"PWCLK", "CLK edge", "next CLK edge", 400 * kNanosecond, "A shorter pulse may not shift.",
     "hold CLK {} longer at each level"},
    {"PWSTB", "STB rise", "STB fall", 1 * kMicrosecond, "Two frames may merge into one.",
     "keep STB high {} longer between frames", Severity::kError, TimingRule::Edges::kSelectOnly},
    {"tSETUP", "DIN change", "CLK rise", 100 * kNanosecond, "The old bit may be sampled.",
     "set DIN {} earlier before CLK rises"},
    {"tHOLD", "CLK rise", "DIN change", 100 * kNanosecond, "The next bit may be sampled.",
     "hold DIN {} longer after CLK rises"},
    {"tCLK_STB", "last CLK rise", "STB rise", 1 * kMicrosecond, "The last byte may be lost.",
     "keep STB low {} longer after the last clock"},
    {"tWAIT", "8th CLK rise of a read command", "next CLK fall", 1 * kMicrosecond, "The first bit may not be ready.",
     "keep CLK high {} longer after a read command's last rise", Severity::kError, TimingRule::Edges::kAfterByte},
}};

FrameFit assess_ram_write(const Variant& variant, const std::vector<Byte>& frame) {
  const int first = frame[0] & 0x3F;
  const int count = static_cast<int>(frame.size()) - 1;
  if (first + count <= variant.ram_size()) return {.writes_ram = count > 0};
  FrameFit fit =
      misfit(frame, fmt::format("with data of length {} goes past the {} bytes of RAM", count, variant.ram_size()));
  fit.writes_ram = count > 0;
  // A driver may clear a few bytes too many, but hardly more than the address bits can count, or just a relative's RAM.
  const bool fills_a_relative = first == 0 && std::ranges::count(kVariants, count, &Variant::ram_size) > 0;
  if (count > variant.address_mask + 1 || fills_a_relative) ++fit.misfits;
  const bool clears = count > 0 && std::count(frame.begin() + 1, frame.end(), frame[1]) == count;
  if (clears && !fills_a_relative) fit.harm = FrameFit::Harm::kClearsTooFar;
  return fit;
}

FrameFit assess_frame(const Variant& variant, const std::vector<Byte>& frame) {
  const Byte byte = frame[0];
  const Command command = decode(byte);
  if (command == Command::kAddressSetting) return assess_ram_write(variant, frame);
  const Byte highest = command == Command::kDisplayMode   ? variant.mode_mask
                       : command == Command::kDataSetting ? 0x47
                                                          : 0x8F;
  if (command == Command::kDataSetting && (byte & kTestModeBit) != 0) return misfit(frame, "sets the test bit");
  const bool goes_on = command == Command::kDataSetting && data_mode_of(byte) != DataMode::kWriteDisplay;
  if (goes_on && data_mode_of(byte) == DataMode::kReadSwitches && variant.switches == 0)
    return misfit(frame, "reads switches, which it lacks");
  if (!goes_on && frame.size() > 1) return misfit(frame, "takes no data");
  FrameFit fit = byte <= highest ? FrameFit{}
                                 : oddity(frame, command == Command::kDisplayMode ? "is no mode" : "sets unused bits");
  fit.switches_on = command == Command::kDisplayControl && (byte & kDisplayOnBit) != 0;
  fit.reads = goes_on && data_mode_of(byte) != DataMode::kWriteLeds;
  return fit;
}

ChipSpec make_nominal_spec(const Variant& variant) {
  const PinSpec dout{"DOUT", PinRole::kReadData, false, Logic::kZ, {"MISO", "CIPO", "POCI", "SDO", "DO", "SO"}};
  return {
      .name = variant.name,
      .part = {std::string(variant.title)},
      .interfaces = {{
          .bus = {"serial", false, {select_pin("STB"), clock_pin("CLK"), data_pin("DIN"), dout, supply_pin()}},
          .timing = kTiming,
          .rules = {&kChainedCommand, &kUnknownCommand, &kTestMode, &kAddressOutOfRange, &kRamOverrun, &kGhostKey,
                    &kWriteModeNotDisplay, &kStartUpWait, &kKeysReported, &kSegmentNotShown, &kBusContention},
          .stimulus_timing = {{"low", 1 * kMicrosecond},
                              {"high", 1 * kMicrosecond},
                              {"lead", 1 * kMicrosecond},
                              {"gap", 2 * kMicrosecond},
                              {"hold", 2 * kMicrosecond},
                              {"idle", 2 * kMicrosecond}},
          .read_pins = {"DOUT", 1},
          .answer_delay = {100 * kNanosecond, variant.release_delay},
      }},
      .outputs = {{"GR", variant.most_digits},
                  {"SG", variant.most_segments},
                  {"SG_GR", variant.shared_pins()},
                  {"LED", variant.leds}},
      .fosc = {350'000, 500'000, 650'000},
      .most_grids = variant.most_digits,
      .segments = variant.most_segments,
      .keys = {variant.key_strobes, variant.key_inputs, variant.switches},
      .leds = variant.leds,
      .supplies = {{3000, 5500, 70, variant.input_low_percent}},
      .assess_frame = [&variant](const std::vector<Byte>& frame) { return assess_frame(variant, frame); },
      .make_core = [&variant](const ChipSetup& setup) -> std::unique_ptr<Core> {
        return std::make_unique<Controller>(variant, choose_fosc(spec(variant), setup.fosc));
      },
  };
}

ChipSpec make_spec(const Variant& variant) {
  ChipSpec spec = make_nominal_spec(variant);
  spec.at_low_supply = &derive_spec(
      spec, [&](ChipSpec& slow) { slow.interfaces[0].answer_delay.high = variant.release_delay_at_low_supply; });
  return spec;
}

}  // namespace

const ChipSpec& spec(const Variant& variant) {
  static const std::array kSpecs{make_spec(kPt6312), make_spec(kPt6315), make_spec(kPt6311)};
  return *std::ranges::find(kSpecs, variant.name, &ChipSpec::name);
}

}  // namespace vfdsim::pt6312
