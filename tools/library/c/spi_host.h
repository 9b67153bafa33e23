#pragma once

#include <cstdint>

#include "tools/library/c/hosted_chip.h"

namespace vfdsim {

/// As vfdsim_chip_spi. Throws InputError.
void clock_spi_bytes(HostedChip& chip, Time& time, Time period, bool msb_first, const std::uint8_t* out,
                     std::uint8_t* in, std::size_t count);

}  // namespace vfdsim
