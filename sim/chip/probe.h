#pragma once

#include <string>
#include <vector>

#include "sim/check/checker.h"
#include "sim/check/transfer_log.h"
#include "sim/chip/chip_spec.h"
#include "sim/chip/oscillator.h"
#include "sim/chip/picture.h"
#include "sim/chip/viewer.h"

namespace vfdsim {

/// All that reports, viewers and observers may know of a chip. Nothing here can drive it.
class Probe {
 public:
  virtual const ChipSpec& spec() const = 0;
  virtual const Interface& interface() const = 0;
  virtual const Oscillator& oscillator() const = 0;
  /// The chip's time on the trace's axis, which may be ahead of the kernel's.
  virtual Time now() const = 0;
  /// kNever before the first.
  virtual Time latest_pin_change() const = 0;
  /// How long the scan now takes to show every digit once.
  virtual Time frame_time() const = 0;

  virtual State state() const = 0;
  virtual Picture picture(Time now) const = 0;
  virtual const TransferLog& transfers() const = 0;
  /// The first bursts of bytes that passed while the select was high.
  virtual const std::vector<std::vector<Byte>>& deselected_frames() const = 0;
  /// Whether the host ever clocked the selected chip, even in reset.
  virtual bool was_addressed() const = 0;
  /// The bus pins that never went both high and low, in words.
  virtual std::string list_still_pins() const = 0;

  virtual std::vector<Timing> timing() const = 0;
  virtual std::vector<AdvisedFinding> findings_so_far() const = 0;
  /// Those, and the findings that would stand if the trace ended at `now`, in a copy to which more may be added.
  virtual Checker concluded(Time now) const = 0;

  /// Before the simulation starts.
  virtual void observe(Observer& observer) = 0;
  /// Likewise; a chip has one.
  virtual void show_to(Viewer& viewer) = 0;

 protected:
  ~Probe() = default;
};

Probe& probe_of(const Chip& chip);

}  // namespace vfdsim
