#pragma once

#include <memory>

#include "sim/chip/core.h"
#include "sim/chip/probe.h"

namespace vfdsim {

/// Owns a Core, and shows it.
class CoreProbe : public Probe {
 public:
  const ChipSpec& spec() const final { return core_->spec(); }
  const Interface& interface() const final { return core_->interface(); }
  const Oscillator& oscillator() const final { return core_->scan().oscillator(); }
  Time latest_pin_change() const final { return settled().latest_pin_change(); }
  Time frame_time() const final { return settled().scan().frame_time(); }
  State state() const final { return settled().state(); }
  Picture picture(Time time) const final { return settled().picture(time); }
  const TransferLog& transfers() const final { return settled().transfers(); }
  const std::vector<std::vector<Byte>>& deselected_frames() const final { return settled().deselected_frames(); }
  bool was_addressed() const final { return settled().was_addressed(); }
  std::string list_still_pins() const final { return settled().list_still_pins(); }
  std::vector<Timing> timing() const final { return settled().checker().timing(); }
  std::vector<AdvisedFinding> findings_so_far() const final { return settled().checker().findings(); }
  Checker concluded(Time time) const final { return settled().concluded(time); }
  void observe(Observer& observer) final { core_->checker().observe(observer); }
  void show_to(Viewer& viewer) final { core_->show_to(viewer); }

  /// What the read pins will show once their delays have passed.
  PinLevels intended_answer() const { return settled().read_driver().intended(); }

 protected:
  ~CoreProbe() = default;

  /// The core, once it has taken every change of its pins so far.
  virtual Core& settled() const { return *core_; }

  std::unique_ptr<Core> core_;
};

}  // namespace vfdsim
