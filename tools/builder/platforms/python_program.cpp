#include <fmt/format.h>

#include <algorithm>

#include "models/chips.h"
#include "models/roms.h"
#include "sim/base/embedded_file.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/host/host_program.h"
#include "sim/os/cache_folder.h"

namespace vfdsim {

std::span<const EmbeddedFile> python_stand_ins();

namespace host {
namespace {

/// framebuf's letters, from the space to the tilde.
std::string glyphs_for_framebuf() {
  const auto& chips = all_chips();
  const Font font =
      load_rom(**std::ranges::find_if(chips, [](const ChipSpec* chip) { return chip->dot_rows > 0; }), "");
  std::string text;
  for (Byte code = ' '; code <= '~'; ++code) text += fmt::format("{} ", font.dots(code).lit);
  return text;
}

/// Compiling the stand-ins is a third of a short run. Python checks each compiled file against its own version and
/// against the source's hash.
void add_compiled_stand_ins(const ScratchFolder& scratch) {
  const std::optional<CacheFolder> cache = CacheFolder::open();
  if (!cache) return;
  std::string sources = path_of_program("python3");
  for (const EmbeddedFile& file : python_stand_ins()) sources += file.text;
  const std::string key = digest_of(sources);
  const fs::path folder = scratch.path() / "__pycache__";
  if (const auto kept = cache->find(key)) {
    for (std::size_t at = 0; at + 1 < kept->size(); at += 2) scratch.write(folder / (*kept)[at], (*kept)[at + 1]);
    return;
  }
  // Isolated, so that no file in the current folder is taken for a module.
  run_to_end({{"python3", "-I", "-m", "compileall", "-l", "--invalidation-mode=checked-hash", scratch.path()}});
  std::vector<std::string> names_and_bytes;
  std::error_code absent;
  for (const fs::path& file : fs::directory_iterator(folder, absent))
    names_and_bytes.insert(names_and_bytes.end(), {file.filename(), bytes_of_file(file).value_or("")});
  if (names_and_bytes.empty()) return;
  cache->store(key, names_and_bytes);
  cache->trim();
}

class PythonProgram final : public HostProgram {
 public:
  explicit PythonProgram(const Request& request) : HostProgram(request, make_python_pinout(request.project.mcu)) {
    for (const EmbeddedFile& file : python_stand_ins()) scratch_.write(file.name, file.text);
    add_compiled_stand_ins(scratch_);
    scratch_.write("RPi/__init__.py", "");
    scratch_.write("RPi/GPIO.py", "import sys, rpi_gpio\nsys.modules[__name__] = rpi_gpio\n");
    scratch_.write("bitbangio.py", "from busio import SPI\n");
    scratch_.write("adafruit_bus_device/__init__.py", "");
    scratch_.write("adafruit_bus_device/spi_device.py", "from busio import SPIDevice\n");
    launch_ = {.arguments = {"python3", "-B", scratch_.path() / "vfdsim_main.py", request.project.mcu,
                             request.project.sources.front()},
               .settings = {"PYTHONHASHSEED=0", "PYTHONSAFEPATH=", "TZ=UTC", "VFDSIM=1",
                            "VFDSIM_GLYPHS=" + glyphs_for_framebuf()}};
    for (const fs::path& folder : request.project.include_folders) {
      launch_.arguments.push_back(folder);
      for (const fs::path& file : files_in(folder, {FileKind::kPython})) files_.push_back(file);
    }
  }

  std::vector<SourceLine> stack_of(Site site) override {
    std::vector<SourceLine> stack;
    for (const std::string_view place : split(sites_[site], '\0')) {
      const std::size_t space = place.find(' ');
      if (space == std::string::npos) continue;
      stack.push_back(
          {std::string(place.substr(space + 1)), static_cast<int>(parse_integer(place.substr(0, space)).value_or(0))});
    }
    return stack;
  }
};

}  // namespace

std::unique_ptr<McuProgram> load_python_program(const Request& request) {
  if (!request.project.mcu.empty() && !is_host_mcu(request.project.mcu))
    refuse("--mcu {}: a Python program needs none, or else esp32, esp8266, rp2040 or stm32", request.project.mcu);
  if (!request.project.macros.empty() || request.clock != 0)
    refuse("--define and --clock are not for a Python program");
  if (!is_installed("python3"))
    refuse("{} runs in python3, which is missing; install the package python3", request.project.name);
  return std::make_unique<PythonProgram>(request);
}

}  // namespace host
}  // namespace vfdsim
