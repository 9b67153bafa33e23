// What every fuzz target does with the file that it makes of its input.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "sim/trace/open.h"

namespace vfdsim::fuzz {

/// Each target defines this.
void run_one(std::string_view input);

/// Reads the trace as `vfdsim info` and as `vfdsim run` do. InputError is the only way in which that may fail.
void exercise(const std::function<std::unique_ptr<TraceReader>(const OpenOptions&)>& open, std::string_view map = "");
void exercise_file(const std::string& bytes, std::string_view map = "");

/// The parts of an input that stands for several files, which lines of "----" divide.
std::vector<std::string> parts_of(std::string_view input);

}  // namespace vfdsim::fuzz
