#include "tools/builder/platforms/avr_toolchain.h"

#include <fmt/format.h>

#include "sim/base/error.h"
#include "sim/os/subprocess.h"
#include "tools/builder/project/libraries.h"

namespace vfdsim::avr {
namespace {

const fs::path kHardware = "/usr/share/arduino/hardware/arduino/avr";
const fs::path kLibcHeaders = "/usr/lib/avr/include";

// From the core's platform.txt. Plain -g would give no DWARF, and avr-gcc 5.4 defines no DECIMAL_DIG for C++.
constexpr std::string_view kFlags = "-gdwarf-2 -Os -ffunction-sections -fdata-sections -flto";
constexpr std::string_view kCFlags = "-std=gnu11 -fno-fat-lto-objects";
constexpr std::string_view kCppFlags =
    "-std=gnu++11 -fpermissive -fno-exceptions -fno-threadsafe-statics -Wno-error=narrowing "
    "-DDECIMAL_DIG=__DECIMAL_DIG__";
constexpr std::string_view kLinkFlags = "-w -Os -gdwarf-2 -flto -fuse-linker-plugin";

// The simulated CPU knows both instructions.
constexpr const char* kLeftOutCalls = R"(
static inline __attribute__((always_inline)) void vfdsim_left_out(void) { __asm__ volatile("break"); }
static inline long vfdsim_made_up(long id) {
  register long value __asm__("r22") = id;
  __asm__ volatile(".word 0x9599" : "+r"(value));
  return value;
})";

void require_packages(bool needs_core) {
  std::vector<std::string_view> missing;
  if (needs_core && !is_file(kHardware / "platform.txt")) missing.emplace_back("arduino-core-avr");
  if (!is_installed("avr-g++")) missing.emplace_back("gcc-avr");
  if (!is_file(kLibcHeaders / "avr/io.h")) missing.emplace_back("avr-libc");
  if (missing.empty()) return;
  refuse(
      "building for an AVR needs more packages: sudo apt install {}\n  or give the ELF file that the Arduino IDE "
      "exports",
      fmt::join(missing, " "));
}

/// The folder of pins in the core, and the macros, from its boards.txt.
std::pair<std::string_view, std::string_view> variant_of(const McuType& type, const ArduinoBoard* board) {
  const std::string_view name = board != nullptr ? board->name : type.spec->board;
  if (name == "uno") return {"standard", "-DARDUINO_AVR_UNO"};
  if (name == "nano") return {"eightanaloginputs", "-DARDUINO_AVR_NANO"};
  if (name == "mega") return {"mega", "-DARDUINO_AVR_MEGA2560"};
  if (name == "leonardo") {
    return {"leonardo",
            "-DARDUINO_AVR_LEONARDO -DUSB_VID=0x2341 -DUSB_PID=0x8036 -DUSB_MANUFACTURER=\"Unknown\" "
            "-DUSB_PRODUCT=\"Leonardo\""};
  }
  if (type.spec->family == Family::kAttiny85) return {"gemma", "-DARDUINO_AVR_GEMMA"};
  refuse(
      "the Arduino core has no pins for the {}; it has them for the uno, nano, mega, leonardo, related MCUs and the "
      "ATtiny85\n  give the ELF file that the Arduino IDE exports with another core",
      type.name);
}

void add_core(Toolchain& toolchain, const McuType& type, const ArduinoBoard* board) {
  const auto [variant, macros] = variant_of(type, board);
  const fs::path core = kHardware / "cores/arduino";
  toolchain.flags.insert(toolchain.flags.end(),
                         {"-DARDUINO=10819", "-DARDUINO_ARCH_AVR", "-I", core, "-I", kHardware / "variants" / variant});
  for (const std::string& macro : flags_in(macros)) toolchain.flags.push_back(macro);
  toolchain.libraries = libraries_below(kHardware / "libraries");
  // The sources are in the IDE's order, since the linker places code in that order.
  Library& library = toolchain.libraries.emplace_back(
      Library{.folder = core, .headers = files_in(core, {FileKind::kHeader}), .is_archive = true});
  for (const FileKind kind : {FileKind::kAssembly, FileKind::kC, FileKind::kCpp})
    std::ranges::copy(files_in(core, {kind}), std::back_inserter(library.sources));
}

}  // namespace

Toolchain make_toolchain(const Project& project, const McuType& type, const ArduinoBoard* board, std::int64_t hertz) {
  const bool needs_core = project.kind == Project::Kind::kArduino;
  require_packages(needs_core);
  Toolchain toolchain{.prefix = "avr-",
                      .flags = flags_in(fmt::format("{} -mmcu={} -DF_CPU={}L", kFlags, type.name, hertz)),
                      .c_flags = flags_in(kCFlags),
                      .cpp_flags = flags_in(kCppFlags),
                      .link_flags = flags_in(fmt::format("{} -mmcu={}", kLinkFlags, type.name)),
                      .system_folders = {kLibcHeaders, "/usr/lib", kHardware},
                      .architecture = "avr",
                      .failure = "does not build for the " + project.mcu,
                      .left_out_calls = kLeftOutCalls};
  for (Toolchain::Flags* flags : {&toolchain.c_flags, &toolchain.cpp_flags, &toolchain.link_flags})
    std::ranges::copy(project.code_flags, std::back_inserter(*flags));
  toolchain.link_libraries = project.link_flags;
  // This GCC is too old to take the time of the build from SOURCE_DATE_EPOCH.
  toolchain.flags.insert(toolchain.flags.end(), {"-D__DATE__=\"Jan  1 2025\"", "-D__TIME__=\"12:00:00\""});
  if (needs_core || board != nullptr) add_core(toolchain, type, board);
  return toolchain;
}

}  // namespace vfdsim::avr
