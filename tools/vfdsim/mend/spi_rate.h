// Where a program sets its SPI's rate.
#pragma once

#include "tools/vfdsim/mend/sources.h"

namespace vfdsim::mend {

struct RateSetting {
  std::string file;
  std::size_t begin = 0;  // of the value
  std::size_t end = 0;
  std::string value;  // the new one; empty if no divider is large enough
  std::string name;   // "SPISettings"
};

/// The setting that is nearest to `user`, which is the stack of a transfer at `hertz`, with a value for at most
/// `wanted`.
std::optional<RateSetting> find_rate_setting(Sources& sources, const Stack& user, std::int64_t hertz,
                                             std::int64_t wanted);

}  // namespace vfdsim::mend
