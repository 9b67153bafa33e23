#pragma once

#include <memory>

#include "sim/chip/chip_spec.h"

namespace vfdsim {

/// The SystemC module of a chip or of its twin. Throws InputError.
std::unique_ptr<Chip> make_module(const ChipSpec& spec, const char* name, ChipSetup setup);

}  // namespace vfdsim
