#include "sim/toml/toml_value.h"

#include <fmt/format.h>
#include <toml++/toml.h>

#include <algorithm>

namespace vfdsim {

struct TomlValue::Node {
  std::shared_ptr<const toml::table> document;
  const toml::node& value;
  std::string file;
  std::string key;

  TomlValue child(const toml::node& inner, std::string inner_key) const {
    return TomlValue(std::make_shared<Node>(Node{document, inner, file, std::move(inner_key)}));
  }
};

TomlValue TomlValue::parse(const std::string& text, const std::string& file) {
  try {
    const auto document = std::make_shared<const toml::table>(toml::parse(text, file));
    return TomlValue(std::make_shared<Node>(Node{document, *document, file, ""}));
  } catch (const toml::parse_error& error) {
    refuse("{}:{}: not valid TOML: {}", file, error.source().begin.line, error.description());
  }
}

void TomlValue::complain(const std::string& cause) const {
  refuse("{}:{}: {}{}", node_->file, line(), node_->key.empty() ? "" : node_->key + ": ", cause);
}

int TomlValue::line() const { return std::max(static_cast<int>(node_->value.source().begin.line), 1); }
bool TomlValue::is_table() const { return node_->value.is_table(); }
bool TomlValue::is_text() const { return node_->value.is_string(); }
bool TomlValue::is_boolean() const { return node_->value.is_boolean(); }

std::string TomlValue::text() const {
  if (!is_text()) complain("expected text in quotes");
  return node_->value.as_string()->get();
}

std::string TomlValue::name() const {
  if (text().empty()) complain("this may not be empty");
  return text();
}

std::int64_t TomlValue::integer(std::int64_t lowest, std::int64_t highest) const {
  const auto* number = node_->value.as_integer();
  if (number == nullptr || number->get() < lowest || number->get() > highest) {
    complain(fmt::format("expected a whole number from {} to {}", lowest, highest));
  }
  return number->get();
}

bool TomlValue::boolean() const {
  if (is_boolean()) return node_->value.as_boolean()->get();
  if (!node_->value.is_integer()) complain("expected true or false");
  return integer(0, 1) == 1;
}

std::string TomlValue::scalar() const {
  if (const auto* number = node_->value.as_integer()) return std::to_string(number->get());
  if (const auto* number = node_->value.as_floating_point()) return fmt::format("{}", number->get());
  if (is_boolean()) return boolean() ? "true" : "false";
  return text();
}

std::vector<TomlValue> TomlValue::list() const {
  if (!node_->value.is_array()) return {*this};
  std::vector<TomlValue> elements;
  for (const toml::node& element : *node_->value.as_array()) elements.push_back(node_->child(element, node_->key));
  return elements;
}

std::vector<std::pair<std::string, TomlValue>> TomlValue::entries() const {
  if (!is_table()) complain("expected a table");
  std::vector<std::pair<std::string, TomlValue>> found;
  for (const auto& [key, value] : *node_->value.as_table()) {
    found.emplace_back(key.str(), node_->child(value, std::string(key.str())));
  }
  std::ranges::sort(found, [](const auto& a, const auto& b) {
    return a.second.node_->value.source().begin < b.second.node_->value.source().begin;
  });
  return found;
}

std::optional<TomlValue> TomlValue::find(std::string_view key) const {
  if (!is_table()) complain("expected a table");
  const toml::node* value = node_->value.as_table()->get(key);
  return value != nullptr ? std::optional(node_->child(*value, std::string(key))) : std::nullopt;
}

TomlValue TomlValue::at(std::string_view key) const {
  const std::optional<TomlValue> value = find(key);
  if (!value) complain(fmt::format("the key '{}' is missing", key));
  return *value;
}

void TomlValue::allow_only(const std::vector<std::string_view>& keys) const {
  for (const auto& [key, value] : entries()) {
    if (std::ranges::count(keys, key) == 0)
      value.complain(fmt::format("no such key here; there are: {}", fmt::join(keys, ", ")));
  }
}

void TomlValue::check_format(std::int64_t newest) const {
  const std::optional<TomlValue> format = find("format");
  if (format && format->integer(1, 1'000'000) > newest) {
    format->complain(fmt::format("the file is newer than this vfdsim, which reads format {}", newest));
  }
}

}  // namespace vfdsim
