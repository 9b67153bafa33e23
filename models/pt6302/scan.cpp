#include "models/pt6302/scan.h"

#include <fmt/core.h>

#include "models/pt6302/spec.h"

namespace vfdsim::pt6302 {

void DigitScan::begin_slot() {
  digit_ = digit_ + 1 >= registers_.digits ? 0 : digit_ + 1;
  pulse_cycles_ = registers_.duty_16ths * kSlotCycles / 16;
  anodes_ = registers_.anodes(digit_, font_);
  if (registers_.lights == Lights::kNormal) watch_.shown(digit_, digit_, anodes_, [this] { return explain_unknown(); });
}

GlassWatch::Unknown DigitScan::explain_unknown() const {
  const Byte code = registers_.dcram[digit_];
  if (code >= kPatterns && !font_.lists(code)) {
    return {kUndefinedCharacter, slot_time(),
            fmt::format("GR{} shows code {:02X}H, which the ROM does not list", digit_ + 1, code)};
  }
  const std::string ram = code == kUnknownByte                       ? fmt::format("DCRAM[{}]", digit_)
                          : (anodes_.unknown & low_bits(kDots)) != 0 ? fmt::format("CGRAM[{}]", code)
                                                                     : fmt::format("ADRAM[{}]", digit_);
  return {kUnwrittenRamShown, slot_time(), fmt::format("GR{} shows {}, which holds no known value", digit_ + 1, ram)};
}

int DigitScan::levels_at(int offset, Outputs& outputs) const {
  if (offset >= pulse_cycles_) return kSlotCycles;
  outputs[kGridOutput] = to_levels(std::uint64_t{1} << digit_);
  outputs[kSegmentOutput] = to_levels(anodes_ & low_bits(kDots));
  outputs[kAdOutput] = to_levels(anodes_ >> kDots);
  return pulse_cycles_;
}

}  // namespace vfdsim::pt6302
