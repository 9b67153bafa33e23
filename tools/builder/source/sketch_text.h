// Turns a sketch into C++, as the Arduino IDE does.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace vfdsim {

/// One source, whose lines still know their tabs. Throws InputError.
std::string join_tabs(const std::vector<std::filesystem::path>& tabs);

/// Declares each function of the tabs that is used before its definition.
std::string add_prototypes(std::string_view preprocessed, const std::vector<std::filesystem::path>& tabs);

}  // namespace vfdsim
