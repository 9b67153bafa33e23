// What stands in the source for a value that missing code would have given.
#pragma once

#include <optional>

#include "tools/builder/source/outline.h"

namespace vfdsim {

/// An expression that begins with a name from a missing header, as `rtc.now().hour()` does.
struct ForeignValue {
  std::size_t begin;
  std::size_t end;
  std::string name;
  /// What may replace it, the likeliest first. Only the compiler knows which type fits.
  std::vector<std::string> replacements;
};

/// Nothing if the name at `token` gives no value that its statement uses. `id` is unique in the program, and even.
std::optional<ForeignValue> foreign_value_at(const Outline& outline, std::size_t token, bool is_cpp, std::int64_t id);

/// The C++ type that stands for any unknown one.
inline constexpr std::string_view kAnyType = "vfdsim_any";

/// Declares what the replacements call. `left_out_calls` is the toolchain's.
std::string made_up_declarations(const std::string& left_out_calls, bool is_cpp);

}  // namespace vfdsim
