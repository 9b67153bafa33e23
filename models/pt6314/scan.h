#pragma once

#include "models/pt6314/registers.h"
#include "models/pt6314/spec.h"
#include "sim/check/glass_watch.h"
#include "sim/chip/picture.h"
#include "sim/chip/scan.h"

namespace vfdsim::pt6314 {

class ColumnScan : public Scan {
 public:
  static constexpr int kGridCycles = 112;
  static constexpr int kSlotCycles = 118;

  ColumnScan(std::int64_t fosc, const Straps& straps, const Registers& registers, const Font& font, GlassWatch& watch)
      : Scan(fosc, kSlotCycles), straps_(straps), registers_(registers), font_(font), watch_(watch) {}

  bool blink_is_lit(Cycle cycle) const { return (cycle - first_cycle()) / kBlinkCycles % 2 == 1; }
  Picture::Blink blink() const {
    const Time from = oscillator().edge(first_cycle());
    return {from, oscillator().edge(first_cycle() + kBlinkCycles) - from};
  }

 private:
  static constexpr Cycle kBlinkCycles = 280'000;

  void rewind() override { grid_ = -1; }
  void begin_slot() override;
  int slots_per_repeat() const override { return straps_.grids; }
  int levels_at(int offset, Outputs& outputs) const override;
  int extension_levels_at(int offset, Levels& pins) const;
  Levels in_package_order() const;
  GlassWatch::Unknown explain_unknown(int cell) const;

  Straps straps_;
  const Registers& registers_;
  const Font& font_;
  GlassWatch& watch_;

  int grid_ = -1;
  int segment_cycles_ = 0;
  bool two_lines_ = true;
  std::array<Dots, 2> lines_{};
};

}  // namespace vfdsim::pt6314
