// The terminal.
#pragma once

#include <cstdio>
#include <optional>

namespace vfdsim {

struct ConsoleSize {
  int columns = 100;
  int rows = 24;
};

/// Nothing if `stream` is not a terminal.
std::optional<ConsoleSize> console_size(std::FILE* stream);

/// The next Ctrl-C only makes `was_interrupted` true. A second Ctrl-C has its usual effect.
void catch_one_interrupt();
bool was_interrupted();

}  // namespace vfdsim
