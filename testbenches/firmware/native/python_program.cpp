#include <fmt/format.h>

#include "models/chips.h"
#include "models/roms.h"
#include "sim/base/embedded_file.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/firmware/native/build/source_files.h"
#include "testbenches/firmware/native/native_program.h"

namespace vfdsim {

std::span<const EmbeddedFile> python_stand_ins();

namespace native {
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

/// Each with its `lib`, as on a board. A --lib may also be a folder of libraries.
std::vector<fs::path> module_folders(const Request& request) {
  std::vector<fs::path> roots;
  for (const std::string& program : request.programs) roots.push_back(fs::absolute(program).parent_path());
  for (const std::string& library : request.libraries) roots.push_back(fs::absolute(library));
  if (const fs::path around = library_around(request.programs.front()); !around.empty()) roots.push_back(around);
  for (const std::string& library : request.libraries) {
    for (const fs::path& inner : folders_in(fs::absolute(library))) {
      if (!fs::exists(inner / "__init__.py")) roots.push_back(inner);
    }
    if (fs::exists(fs::path(library) / "__init__.py")) roots.push_back(fs::canonical(library).parent_path());
  }
  std::vector<fs::path> folders;
  for (const fs::path& root : roots)
    folders.insert(folders.end(), {root.lexically_normal(), (root / "lib").lexically_normal()});
  return folders;
}

class PythonProgram final : public NativeProgram {
 public:
  explicit PythonProgram(const Request& request) : NativeProgram(request, make_python_pinout(request.mcu)) {
    for (const EmbeddedFile& file : python_stand_ins()) scratch_.write(file.name, file.text);
    scratch_.write("RPi/__init__.py", "");
    scratch_.write("RPi/GPIO.py", "import sys, rpi_gpio\nsys.modules[__name__] = rpi_gpio\n");
    scratch_.write("bitbangio.py", "from busio import SPI\n");
    scratch_.write("adafruit_bus_device/__init__.py", "");
    scratch_.write("adafruit_bus_device/spi_device.py", "from busio import SPIDevice\n");
    launch_ = {.arguments = {"python3", "-B", scratch_.path() / "vfdsim_main.py", request.mcu,
                             fs::absolute(request.programs.front()).lexically_normal()},
               .settings = {"PYTHONHASHSEED=0", "PYTHONSAFEPATH=", "TZ=UTC", "VFDSIM=1",
                            "VFDSIM_GLYPHS=" + glyphs_for_framebuf()}};
    for (const fs::path& folder : module_folders(request)) {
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
  for (const std::string& program : request.programs) {
    if (kind_of(program) != FileKind::kPython) refuse("{} cannot be part of a Python program", program);
    read_source(program);  // refuses one that Python would misread
  }
  if (!request.mcu.empty() && !is_native_mcu(request.mcu))
    refuse("--mcu {}: a Python program needs none, or else esp32, esp8266, rp2040 or stm32", request.mcu);
  if (!request.defines.empty() || request.clock != 0) refuse("--define and --clock are not for a Python program");
  if (!is_installed("python3"))
    refuse("{} runs in python3, which is missing; install the package python3", request.programs.front());
  return std::make_unique<PythonProgram>(request);
}

}  // namespace native
}  // namespace vfdsim
