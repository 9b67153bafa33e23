#pragma once

#include <memory>
#include <span>
#include <string_view>

namespace vfdsim {

/// The system's conversion of an encoding to UTF-8.
class Utf8Converter {
 public:
  struct Step {
    std::size_t consumed;
    std::size_t produced;
    bool ends_in_mid_character;
  };

  explicit Utf8Converter(const char* encoding);

  bool is_available() const { return handle_ != nullptr; }
  /// Converts as much as is valid and fits.
  Step convert(std::string_view from, std::span<char> to);

 private:
  std::shared_ptr<void> handle_;
};

}  // namespace vfdsim
