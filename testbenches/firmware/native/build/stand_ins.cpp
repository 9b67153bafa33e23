#include "testbenches/firmware/native/build/stand_ins.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "sim/base/embedded_file.h"
#include "sim/base/text.h"
#include "testbenches/firmware/native/platform.h"

namespace vfdsim {

std::span<const EmbeddedFile> c_stand_ins();

namespace native {
namespace {

constexpr std::string_view kArduinoHeaders =
    "Arduino.h arduino.h WProgram.h Print.h Printable.h Stream.h WString.h WCharacter.h HardwareSerial.h "
    "pins_arduino.h "
    "binary.h pgmspace.h avr/pgmspace.h";
constexpr std::string_view kEspHeaders =
    "sdkconfig.h esp_err.h esp_check.h esp_log.h esp_system.h esp_attr.h esp_timer.h esp_random.h esp_rom_sys.h "
    "esp_rom_gpio.h esp_heap_caps.h esp_task_wdt.h esp_types.h esp_idf_version.h esp_bit_defs.h nvs_flash.h "
    "rom/ets_sys.h rom/gpio.h esp32/rom/ets_sys.h driver/gpio.h driver/spi_master.h driver/spi_common.h "
    "hal/gpio_types.h hal/spi_types.h soc/gpio_num.h freertos/FreeRTOS.h freertos/FreeRTOSConfig.h freertos/task.h "
    "freertos/semphr.h freertos/queue.h freertos/portmacro.h freertos/projdefs.h freertos/timers.h "
    "freertos/event_groups.h";
constexpr std::string_view kStm32Parts =
    " _hal _hal_def _hal_gpio _hal_spi _hal_rcc _hal_tim _hal_uart _ll_gpio _ll_utils";

struct Stm32Family {
  std::string_view names;
  int internal_megahertz;
  char pll_output;  // the divider that gives the system clock
};
constexpr std::array<Stm32Family, 4> kStm32Families{
    {{"f0 f1 f3", 8, 'P'}, {"f2 f4 f7 l0 l1", 16, 'P'}, {"c0 g0 g4 l4 l5 u5 wb wl", 16, 'R'}, {"h5 h7", 64, 'P'}}};

const std::map<std::string_view, std::string_view> kArduinoMacros{
    {"esp32", "ESP32 ARDUINO_ARCH_ESP32 ARDUINO_ESP32_DEV ESP_PLATFORM F_CPU=240000000L"},
    {"esp8266", "ESP8266 ARDUINO_ARCH_ESP8266 F_CPU=80000000L"},
    {"rp2040", "ARDUINO_ARCH_RP2040 ARDUINO_RASPBERRY_PI_PICO F_CPU=133000000L"},
    {"stm32", "ARDUINO_ARCH_STM32 F_CPU=72000000L"}};

void write_aliases(const ScratchFolder& scratch, std::string_view names, std::string_view header) {
  for (const std::string_view name : split_words(names))
    scratch.write(fs::path("include") / name, fmt::format("#include <{}>\n", header));
}

void write_stm32_headers(const ScratchFolder& scratch) {
  for (const Stm32Family& family : kStm32Families) {
    const std::string text =
        fmt::format("#define VFDSIM_HSI {}000000\n#define VFDSIM_PLL_OUTPUT PLL{}\n#include <vfdsim_stm32.h>\n",
                    family.internal_megahertz, family.pll_output);
    for (const std::string_view name : split_words(family.names)) {
      for (const std::string_view part : split(kStm32Parts, ' '))
        scratch.write(fmt::format("include/stm32{}xx{}.h", name, part), text);
    }
  }
  // CubeMX makes these, and drivers include them to get the HAL. A project's own come first.
  for (const char* name : {"main.h", "gpio.h", "spi.h", "tim.h", "usart.h"})
    scratch.write(fs::path("last") / name, "#include <vfdsim_stm32.h>\n");
}

/// The names that are too many, and too regular, to be written out.
std::string board_header(const std::string& mcu) {
  std::string text;
  for (const auto& [name, pin] : board_pins(mcu)) {
    text += fmt::format(fmt::runtime(name == "LED_BUILTIN" ? "#define {} {}\n" : "static const uint8_t {} = {};\n"),
                        name, pin);
  }
  const Pinout pinout = make_pinout(mcu);
  for (std::size_t pin = 0; pin < pinout.names.size(); ++pin) {
    const std::string& name = pinout.names[pin];
    if (name[0] == 'P') text += fmt::format("#define {} {}\n", name, pin);
    if (name[0] != 'P' && (mcu == "rp2040" || mcu == "stm32"))
      text += fmt::format("static const uint8_t D{0} = {0};\n", pin);
  }
  for (int digits = 1; digits <= 8; ++digits) {
    for (int value = 0; value < 1 << digits; ++value) text += fmt::format("#define B{0:0{1}b} {0}\n", value, digits);
  }
  return text;
}

}  // namespace

StandIns write_stand_ins(const ScratchFolder& scratch, const std::string& mcu, bool is_arduino) {
  for (const EmbeddedFile& file : c_stand_ins()) scratch.write(fs::path("include") / file.name, file.text);
  const fs::path folder = scratch.path() / "include";
  // As one file, since starting the compiler is much of their cost.
  std::string runtime = "#include <link.c>\n#include <tasks.c>\n#include <c_library.c>\n";
  StandIns stand_ins{is_arduino       ? mcu
                     : mcu == "esp32" ? "esp-idf"
                                      : "stm32-hal",
                     {"-DVFDSIM=1", "-I", folder, "-idirafter", scratch.path() / "last"}};
  if (mcu == "esp32") {
    write_aliases(scratch, kEspHeaders, "vfdsim_esp_idf.h");
    runtime += "#include <esp_idf.c>\n#include <freertos.c>\n";
    stand_ins.flags.emplace_back("-DESP_PLATFORM");
  }
  if (mcu == "stm32" || mcu == "rp2040") stand_ins.flags.emplace_back("-fshort-enums");
  if (is_arduino) {
    write_aliases(scratch, kArduinoHeaders, "vfdsim_arduino.h");
    scratch.write("include/vfdsim_board.h", board_header(mcu));
    stand_ins.sources.push_back(folder / "sketch_main.cpp");
    stand_ins.flags.emplace_back("-DARDUINO=10819");
    for (const std::string_view macro : split_words(kArduinoMacros.at(mcu)))
      stand_ins.flags.push_back(fmt::format("-D{}", macro));
  } else if (mcu == "stm32") {
    write_stm32_headers(scratch);
    runtime += "#include <stm32_clocks.c>\n#include <stm32_hal.c>\n";
    stand_ins.flags.emplace_back("-DUSE_HAL_DRIVER");
  }
  stand_ins.sources.push_back(scratch.write("runtime.c", runtime));
  return stand_ins;
}

}  // namespace native
}  // namespace vfdsim
