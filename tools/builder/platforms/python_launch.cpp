#include "tools/builder/platforms/python_launch.h"

#include <fmt/format.h>

#include <algorithm>

#include "models/chips.h"
#include "models/roms.h"
#include "sim/base/embedded_file.h"
#include "sim/os/cache_folder.h"
#include "tools/builder/index/python_index.h"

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
  sources += python_index_script().front().text;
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

}  // namespace

Launch prepare_python(const Project& project, const ScratchFolder& scratch) {
  scratch.write(python_index_script().front().name, python_index_script().front().text);
  for (const EmbeddedFile& file : python_stand_ins()) scratch.write(file.name, file.text);
  add_compiled_stand_ins(scratch);
  scratch.write("RPi/__init__.py", "");
  scratch.write("RPi/GPIO.py", "import sys, rpi_gpio\nsys.modules[__name__] = rpi_gpio\n");
  scratch.write("bitbangio.py", "from busio import SPI\n");
  scratch.write("adafruit_bus_device/__init__.py", "");
  scratch.write("adafruit_bus_device/spi_device.py", "from busio import SPIDevice\n");
  Launch launch{.arguments = {"python3", "-B", scratch.path() / "vfdsim_main.py", project.mcu, project.sources.front()},
                .settings = {"PYTHONHASHSEED=0", "PYTHONSAFEPATH=", "TZ=UTC", "VFDSIM=1",
                             "VFDSIM_GLYPHS=" + glyphs_for_framebuf()}};
  launch.arguments.insert(launch.arguments.end(), project.include_folders.begin(), project.include_folders.end());
  return launch;
}

}  // namespace host
}  // namespace vfdsim
