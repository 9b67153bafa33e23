#include "sim/os/console.h"

#include <sys/ioctl.h>
#include <unistd.h>

#include <csignal>

namespace vfdsim {
namespace {

volatile std::sig_atomic_t interrupted = 0;
void (*earlier_handler)(int) = SIG_DFL;

void note_interrupt(int signal) {
  interrupted = 1;
  std::signal(signal, earlier_handler);
}

}  // namespace

std::optional<ConsoleSize> console_size(std::FILE* stream) {
  if (isatty(fileno(stream)) == 0) return std::nullopt;
  winsize told{};
  ioctl(fileno(stream), TIOCGWINSZ, &told);
  const ConsoleSize usual;
  return ConsoleSize{told.ws_col > 0 ? told.ws_col : usual.columns, told.ws_row > 0 ? told.ws_row : usual.rows};
}

void catch_one_interrupt() { earlier_handler = std::signal(SIGINT, note_interrupt); }

bool was_interrupted() { return interrupted != 0; }

}  // namespace vfdsim
