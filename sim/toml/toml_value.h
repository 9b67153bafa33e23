#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "sim/base/error.h"

namespace vfdsim {

/// A value in a TOML file that knows its place, so that every complaint names file, line and key. All throw InputError.
class TomlValue {
 public:
  static TomlValue parse(const std::string& text, const std::string& file);

  int line() const;
  bool is_table() const;
  bool is_text() const;
  bool is_boolean() const;

  std::string text() const;
  /// Text that is not empty.
  std::string name() const;
  std::int64_t integer(std::int64_t lowest, std::int64_t highest) const;
  /// true, false, 1 or 0.
  bool boolean() const;
  /// Text, or a number as text.
  std::string scalar() const;
  /// An array's elements; anything else is a list of one.
  std::vector<TomlValue> list() const;
  /// A table's entries, in the file's order.
  std::vector<std::pair<std::string, TomlValue>> entries() const;

  std::optional<TomlValue> find(std::string_view key) const;
  TomlValue at(std::string_view key) const;
  /// A misspelt key must not pass for an absent one.
  void allow_only(const std::vector<std::string_view>& keys) const;
  /// The optional key `format` may not be newer than ours.
  void check_format(std::int64_t newest) const;

  [[noreturn]] void complain(const std::string& cause) const;

  /// Runs `action`, and puts this value's place before an InputError from it.
  template <typename Action>
  auto blame(Action action) const {
    try {
      return action();
    } catch (const InputError& error) {
      complain(error.what());
    }
  }

 private:
  struct Node;
  explicit TomlValue(std::shared_ptr<const Node> node) : node_(std::move(node)) {}

  std::shared_ptr<const Node> node_;
};

}  // namespace vfdsim
