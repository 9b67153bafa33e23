#include <algorithm>

#include "sim/os/console.h"
#include "sim/os/file.h"
#include "sim/os/thread.h"
#include "sim/os/wasm/javascript.h"

namespace vfdsim {

void catch_one_interrupt() { js_catch_one_interrupt(); }

bool was_interrupted() { return js_was_interrupted(); }

void pause_until(std::chrono::steady_clock::time_point time) {
  js_sleep(std::chrono::duration<double, std::milli>(time - std::chrono::steady_clock::now()).count());
}

std::string with_forward_slashes(std::string path) {
  if (js_is_windows()) std::ranges::replace(path, '\\', '/');
  return path;
}

}  // namespace vfdsim
