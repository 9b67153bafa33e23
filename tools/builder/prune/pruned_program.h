// Leaves out of a program whatever needs a header that is missing. The compiler finds it, by its errors.
#pragma once

#include <memory>

#include "tools/builder/compile/units.h"
#include "tools/builder/prune/pruned_unit.h"

namespace vfdsim {

/// Units go by their indexes in the list, which must outlive it.
class PrunedProgram {
 public:
  PrunedProgram(const std::vector<Unit>& units, const Toolchain& toolchain, const Compiler& compiler);

  /// The units whose probes the compiler has yet to see as they are now.
  std::vector<std::size_t> take_unchecked();
  std::string probe(std::size_t unit) const { return units_.at(unit)->text().probe(); }
  std::string text(std::size_t unit) const { return units_.at(unit)->text().text(); }

  /// Takes the compiler's messages on a probe.
  void drop_failing(std::size_t unit, std::string_view messages);
  /// Takes the linker's. Returns whether it dropped anything.
  bool drop_undefined(std::string_view messages);

  /// Adds what was dropped and made up.
  void report(LeftOut& left_out) const;

 private:
  std::string precompiled_;
  std::vector<std::unique_ptr<PrunedUnit>> units_;
  std::unique_ptr<NamedCode> names_;
  std::set<std::size_t> unchecked_;
};

}  // namespace vfdsim
