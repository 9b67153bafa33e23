// The reader of each format. All throw InputError.
#pragma once

#include <memory>
#include <string>

#include "sim/trace/input.h"
#include "sim/trace/open.h"

namespace vfdsim {

std::unique_ptr<TraceReader> open_vcd(std::unique_ptr<Input> text, const OpenOptions& options,
                                      std::string_view format = "VCD");

}  // namespace vfdsim
