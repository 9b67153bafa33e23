#pragma once

#include <fmt/core.h>

#include <stdexcept>
#include <string_view>
#include <utility>

namespace vfdsim {

/// Something the user gave us cannot be used. The message stands alone: "FILE:LINE: cause; what to do".
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

template <typename... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> message, Args&&... args) {
  throw InputError(fmt::format(message, std::forward<Args>(args)...));
}

/// Runs `parse`, and names the option in an InputError from it.
template <typename Parse>
auto for_option(std::string_view option, Parse parse) {
  try {
    return parse();
  } catch (const InputError& error) {
    refuse("{}: {}", option, error.what());
  }
}

}  // namespace vfdsim
