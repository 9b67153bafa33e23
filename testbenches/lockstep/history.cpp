#include "testbenches/lockstep/history.h"

#include <algorithm>

#include "sim/trace/vcd/vcd_writer.h"

namespace vfdsim::lockstep {
namespace {

constexpr Cycle kMostCyclesDumped = 20'000;

/// One side's scope in the VCD.
class SideDump {
 public:
  SideDump(VcdWriter& writer, const std::string& scope, const Probe& probe)
      : writer_(writer), answer_width_(probe.interface().read_pins.width) {
    const ChipSpec& chip = probe.spec();
    for (const OutputSpec& group : chip.outputs)
      groups_.push_back(writer.declare(scope, std::string(group.name), group.width));
    if (const int further = chip.most_grids - chip.outputs[kGridOutput].width; further > 0)
      groups_.push_back(writer.declare(scope, "GR_EXTENSION", further));
    if (answer_width_ > 0)
      answer_ = writer.declare(scope, std::string(probe.interface().read_pins.name), answer_width_);
  }

  void set(Time time, const DrivenPins& pins, bool groups_are_known) {
    constexpr Levels kAllUnknown{{}, {low_bits(64), low_bits(64)}};
    for (std::size_t group = 0; group < groups_.size(); ++group)
      writer_.set(time, groups_[group], groups_are_known ? pins.groups[group] : kAllUnknown);
    std::string answer;
    for (int pin = answer_width_ - 1; pin >= 0; --pin) answer += to_char(pins.answer[pin]);
    if (!answer.empty()) writer_.set_bits(time, answer_, answer);
  }

 private:
  VcdWriter& writer_;
  int answer_width_;
  std::vector<VcdWriter::Signal> groups_;
  VcdWriter::Signal answer_ = 0;
};

}  // namespace

void History::write_vcd(OutputFile& file, Probe& probe) const {
  const Oscillator& oscillator = probe.oscillator();
  const Cycle last_cycle = oscillator.cycle_at(snapshots_.back().time);
  const Time from =
      std::max(snapshots_.front().time, oscillator.edge(std::max<Cycle>(last_cycle - kMostCyclesDumped, 0)));
  const Time to = oscillator.edge(last_cycle + 1);

  VcdWriter writer(file, from, to);
  const VcdWriter::Signal osc = writer.declare("", "OSC", 1);
  std::vector<std::pair<int, VcdWriter::Signal>> bus;
  const std::vector<PinSpec>& pins = probe.interface().bus.pins;
  for (int pin = 0; pin < std::ssize(pins); ++pin) {
    if (pins[pin].role != PinRole::kReadData) bus.emplace_back(pin, writer.declare("", std::string(pins[pin].name), 1));
  }
  SideDump model(writer, "model", probe);
  SideDump rtl(writer, "rtl", probe);

  Cycle half_cycle = 2 * oscillator.cycle_at(from);
  const auto oscillate_until = [&](Time end) {
    for (;; ++half_cycle) {
      const Time rise = oscillator.edge(half_cycle / 2);
      const bool is_rise = half_cycle % 2 == 0;
      const Time time = is_rise ? rise : rise + (oscillator.edge(half_cycle / 2 + 1) - rise) / 2;
      if (time > end) return;
      writer.set(time, osc, to_logic(is_rise && half_cycle > 0));
    }
  };
  for (const Snapshot& snapshot : snapshots_) {
    oscillate_until(snapshot.time);
    for (const auto& [pin, signal] : bus) writer.set(snapshot.time, signal, snapshot.bus[pin]);
    model.set(snapshot.time, snapshot.model, snapshot.watched);
    rtl.set(snapshot.time, snapshot.rtl, true);
  }
  oscillate_until(to - 1);
  writer.finish(to);
}

}  // namespace vfdsim::lockstep
