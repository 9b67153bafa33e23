#include <fmt/format.h>

#include "models/chips.h"
#include "models/roms.h"
#include "sim/base/embedded_file.h"
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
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

class PythonProgram final : public NativeProgram {
 public:
  explicit PythonProgram(const Request& request) : NativeProgram(request, make_python_pinout(request.project.mcu)) {
    for (const EmbeddedFile& file : python_stand_ins()) scratch_.write(file.name, file.text);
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
  if (!request.project.mcu.empty() && !is_native_mcu(request.project.mcu))
    refuse("--mcu {}: a Python program needs none, or else esp32, esp8266, rp2040 or stm32", request.project.mcu);
  if (!request.project.macros.empty() || request.clock != 0)
    refuse("--define and --clock are not for a Python program");
  if (!is_installed("python3"))
    refuse("{} runs in python3, which is missing; install the package python3", request.project.name);
  return std::make_unique<PythonProgram>(request);
}

}  // namespace native
}  // namespace vfdsim
