#include <csignal>
#include <thread>

#include "sim/os/console.h"
#include "sim/os/file.h"
#include "sim/os/thread.h"

namespace vfdsim {
namespace {

volatile std::sig_atomic_t interrupted = 0;
void (*earlier_handler)(int) = SIG_DFL;

void note_interrupt(int signal) {
  interrupted = 1;
  std::signal(signal, earlier_handler);
}

}  // namespace

void catch_one_interrupt() { earlier_handler = std::signal(SIGINT, note_interrupt); }

bool was_interrupted() { return interrupted != 0; }

void pause_until(std::chrono::steady_clock::time_point time) { std::this_thread::sleep_until(time); }

std::string with_forward_slashes(std::string path) { return path; }

}  // namespace vfdsim
