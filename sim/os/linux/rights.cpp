#include "sim/os/rights.h"

#include <linux/capability.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <future>

#include "sim/base/error.h"
#include "sim/os/file.h"

namespace vfdsim {
namespace {

/// Root in a container needs these to read a project that belongs to another user.
constexpr std::uint32_t kRightsOverFiles = 1U << CAP_DAC_OVERRIDE | 1U << CAP_DAC_READ_SEARCH | 1U << CAP_FOWNER;

bool drop_this_threads_rights() {
  __user_cap_header_struct header{_LINUX_CAPABILITY_VERSION_3, 0};
  std::array<__user_cap_data_struct, _LINUX_CAPABILITY_U32S_3> sets{};
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0) != 0 || syscall(SYS_capget, &header, sets.data()) != 0) return false;
  // Only root may shrink the bounding set, and the flag above already keeps others from using it.
  for (unsigned long right = 0; prctl(PR_CAPBSET_READ, right, 0, 0, 0) >= 0; ++right) {
    if ((std::uint64_t{kRightsOverFiles} >> right & 1) == 0) prctl(PR_CAPBSET_DROP, right, 0, 0, 0);
  }
  const std::uint32_t kept = sets.front().permitted & kRightsOverFiles;
  sets = {{{.effective = kept, .permitted = kept, .inheritable = 0}}};
  return syscall(SYS_capset, &header, sets.data()) == 0;
}

}  // namespace

// Linux keeps rights for each thread, and a child inherits those of the thread that starts it.
void start_without_rights(const std::function<void()>& start) {
  std::async(std::launch::async, [&] {
    if (!drop_this_threads_rights()) refuse("cannot take the program's rights away: {}", last_system_error());
    start();
  }).get();
}

}  // namespace vfdsim
