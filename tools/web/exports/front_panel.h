#pragma once

#include <map>
#include <string>
#include <vector>

#include "tools/vfdsim/run/simulation.h"
#include "tools/vfdsim/views/json.h"

namespace vfdsim {

/// Firmware that runs a step at a time, while someone watches its first display and presses the keys.
class FrontPanel {
 public:
  /// Throws InputError.
  explicit FrontPanel(const FirmwareArguments& arguments);

  /// Runs on, and gives what there is to see. Throws InputError.
  Json advance(Time step);
  /// The board's name for each key that has one, by its place.
  Json key_names() const;
  /// `name` is a key's, as in KS4:K2, or a switch's, as in SW1. Throws InputError.
  void move_contact(const std::string& name, bool closes);

 private:
  struct Closure {
    std::string name;
    Span span;
  };

  /// The options with which `vfdsim firmware` repeats the run so far.
  Json replay_options() const;

  Traffic traffic_;
  Simulation simulation_;
  Time now_ = 0;
  std::vector<Closure> closures_;
};

}  // namespace vfdsim
