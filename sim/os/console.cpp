#include "sim/os/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

namespace vfdsim {

std::optional<ConsoleSize> console_size(std::FILE* stream) {
  if (isatty(fileno(stream)) == 0) return std::nullopt;
  winsize told{};
  ioctl(fileno(stream), TIOCGWINSZ, &told);
  const ConsoleSize usual;
  return ConsoleSize{told.ws_col > 0 ? told.ws_col : usual.columns, told.ws_row > 0 ? told.ws_row : usual.rows};
}

}  // namespace vfdsim
