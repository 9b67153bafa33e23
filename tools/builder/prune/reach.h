#pragma once

#include <set>

#include "sim/mcu/left_out.h"
#include "tools/builder/source/outline.h"

namespace vfdsim {

/// Which code can move a pin, and so could reach the display. It goes by names, and errs toward yes.
class Reach {
 public:
  explicit Reach(const std::vector<const Outline*>& outlines);

  bool includes_class(std::string_view name) const { return classes_.contains(name); }
  bool includes(const Outline& outline, const Piece& piece) const;
  LeftOut::Effect effect_of(const Outline& outline, const Piece& piece) const;

 private:
  void spread(const Outline& outline);
  void note_what_is_read(const Outline& outline);

  std::set<std::string_view> names_;  // of functions, classes and objects
  std::set<std::string_view> classes_;
  std::set<std::pair<std::string_view, std::string_view>> methods_;  // by class and name
  std::set<std::string_view> read_;                                  // what the statements that reach it use besides
};

}  // namespace vfdsim
