#include "models/pt6314/scan.h"

#include <fmt/core.h>

#include <algorithm>

#include "models/pt6314/spec.h"

namespace vfdsim::pt6314 {

void ColumnScan::begin_slot() {
  grid_ = grid_ + 1 == straps_.grids ? 0 : grid_ + 1;
  segment_cycles_ = kGridCycles * registers_.brightness_percent / 100;
  two_lines_ = registers_.two_lines;
  lines_ = {};
  for (int line = 0; registers_.display_on && line < registers_.lines(); ++line) {
    const int cell = registers_.cell_shown(line, grid_);
    lines_[line] = registers_.dots_shown(cell, font_, registers_.blink && blink_is_lit(slot_start()));
    watch_.shown(cell, grid_, registers_.glyph(registers_.ddram[cell], font_), [&] { return explain_unknown(cell); });
  }
}

GlassWatch::Unknown ColumnScan::explain_unknown(int cell) const {
  const Byte code = registers_.ddram[cell];
  if (code >= kFirstRomCode) {
    return {kUndefinedCharacter, slot_time(),
            fmt::format("GR{} shows code {:02X}H, which the ROM does not list", grid_ + 1, code)};
  }
  const std::string ram = code == kUnknownByte ? fmt::format("DDRAM[{:02X}H]", registers_.address_of(cell))
                                               : fmt::format("CGRAM pattern {}", code & 7);
  return {kUnwrittenRamShown, slot_time(), fmt::format("GR{} shows {}, which holds no known value", grid_ + 1, ram)};
}

Levels ColumnScan::in_package_order() const {
  const bool swapped = two_lines_ && straps_.rl1;
  const Dots group_a = lines_[swapped ? 1 : 0];
  const Dots group_b = swapped ? mirrored(lines_[0], kDots) : lines_[1];
  return to_levels(straps_.rl2 ? mirrored(group_a, kDots) : group_a, group_b, kDots);
}

int ColumnScan::levels_at(int offset, Outputs& outputs) const {
  int next = kSlotCycles;
  if (offset < kGridCycles) {
    if (grid_ < kOwnGrids) outputs[kGridOutput] = to_levels(std::uint64_t{1} << grid_);
    next = kGridCycles;
  }
  if (offset < segment_cycles_) {
    outputs[kSegmentOutput] = to_levels(lines_[0], lines_[1], kDots);
    outputs[kPackageOutput] = in_package_order();
    next = segment_cycles_;
  }
  return straps_.grids > kOwnGrids ? std::min(next, extension_levels_at(offset, outputs[kExtensionOutput])) : next;
}

int ColumnScan::extension_levels_at(int offset, Levels& pins) const {
  constexpr int kShiftOffset = 113;
  constexpr int kLatchOffset = 115;
  pins = to_levels((grid_ == kOwnGrids - 1 ? kSdo : 0) | (offset == kShiftOffset ? kSlk : 0) |
                   (offset == kLatchOffset ? kLatch : 0) | (grid_ >= kOwnGrids && offset < kGridCycles ? kClr : 0));
  return offset < kShiftOffset ? kShiftOffset : offset <= kLatchOffset ? offset + 1 : kSlotCycles;
}

}  // namespace vfdsim::pt6314
