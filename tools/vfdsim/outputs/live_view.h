#pragma once

#include <chrono>
#include <string>

#include "models/glass/board.h"
#include "sim/module/systemc_types.h"
#include "testbenches/firmware/firmware_feed.h"

namespace vfdsim {

/// The first display's errors and warnings so far.
std::vector<AdvisedFinding> live_findings(const FirmwareFeed& feed, const Probe& probe);

/// Redraws the display on standard error, and holds the simulation back to real time. Ctrl-C ends the run, which is
/// then judged as usual.
class LiveView : public sc_core::sc_module {
 public:
  LiveView(const sc_core::sc_module_name& name, FirmwareFeed& feed, const Probe& probe, GlassLayout glass);

  /// Leaves the terminal as it was.
  void erase() { draw(""); }

 private:
  SC_HAS_PROCESS(LiveView);
  void refresh();
  std::string status() const;
  void draw(const std::string& text);

  FirmwareFeed& feed_;
  const Probe& probe_;
  GlassLayout glass_;
  std::chrono::steady_clock::time_point due_ = std::chrono::steady_clock::now();
  int lines_drawn_ = 0;
};

}  // namespace vfdsim
