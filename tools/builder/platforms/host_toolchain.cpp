#include "tools/builder/platforms/host_toolchain.h"

#include <fmt/core.h>

namespace vfdsim::host {
namespace {

// Zeroed variables make a run repeat.
constexpr std::string_view kFlags =
    "-fno-pie -fno-omit-frame-pointer -fno-optimize-sibling-calls -funsigned-char -fwrapv -fno-strict-aliasing "
    "-ffunction-sections -fdata-sections -ftrivial-auto-var-init=zero -U_FORTIFY_SOURCE -Ulinux -Uunix";
// Without optimisation, every line keeps its own calls.
constexpr std::string_view kUsersFlags = "-gdwarf-4";
// What GCC 14 made errors, and embedded compilers long accepted.
constexpr std::string_view kCFlags =
    "-std=gnu11 -fcommon -Wno-implicit-function-declaration -Wno-incompatible-pointer-types -Wno-int-conversion "
    "-Wno-implicit-int";
constexpr std::string_view kCppFlags = "-std=gnu++17 -fpermissive";

}  // namespace

Toolchain make_toolchain(const Project& project, const StandIns& stand_ins, std::int64_t hertz) {
  Toolchain toolchain{.flags = flags_in(kFlags),
                      .c_flags = flags_in(kCFlags),
                      .cpp_flags = flags_in(kCppFlags),
                      .link_flags = {"-no-pie", "-Wl,--emit-relocs"},
                      .users_flags = flags_in(kUsersFlags),
                      .system_folders = {"/usr/include", "/usr/lib"},
                      .sources = stand_ins.sources,
                      .architecture = project.mcu,
                      .slow_includes = "#include <algorithm>\n#include <cmath>\n#include <string>\n",
                      .failure = "does not compile",
                      .is_stand_in = true,
                      .left_out_calls = "void vfdsim_left_out(void); long vfdsim_made_up(long id);"};
  toolchain.flags.insert(toolchain.flags.end(), stand_ins.flags.begin(), stand_ins.flags.end());
  if (project.mcu == "stm32") toolchain.flags.push_back(fmt::format("-DVFDSIM_SPI_CLOCK={}", hertz));
  return toolchain;
}

}  // namespace vfdsim::host
