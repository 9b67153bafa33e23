#pragma once

#include "tools/vfdsim/run/finished_run.h"

namespace vfdsim {

/// A whole run of firmware that the user does not see. It needs no SystemC, so a process may make any number.
class TrialRun {
 public:
  /// `on_chip` sees each display's chip before its first edge. Throws InputError if no display is found.
  explicit TrialRun(const Firmware& firmware, std::function<void(Probe&)> on_chip = {});

  FinishedRun result() const { return {traffic_, plan_, traffic_.feed->facts(), displays_.all()}; }
  const FirmwareFeed& feed() const { return *traffic_.firmware; }

 private:
  Traffic traffic_;
  Plan plan_;
  Displays displays_;
};

/// What the searches need to know of a trial.
struct TrialSummary {
  bool was_judged = false;
  std::set<std::string> broken;     // the rules with an error that is not waived
  std::set<std::string> undecided;  // likewise
  std::set<std::string> warned;     // and with a warning or a doubt
  Coverage coverage;
  std::map<Marker, Visits> completed_loops;
  bool keeps_drawing = false;  // a main loop came round, and there was traffic after it began
  Time duration = 0;
  std::vector<std::pair<std::int64_t, std::optional<SourceLine>>> made_up;  // the ids that it asked for
  std::map<int, bool> buttons;
  Time reads_inputs_from = 0;
  const ChipSpec* chip_with_keys = nullptr;  // if it read them
};

TrialSummary try_firmware(const Firmware& firmware);

}  // namespace vfdsim
