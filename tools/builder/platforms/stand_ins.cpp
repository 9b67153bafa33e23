#include "tools/builder/platforms/stand_ins.h"

#include <fmt/core.h>

#include <map>

#include "sim/base/embedded_file.h"
#include "sim/base/text.h"
#include "sim/mcu/host/platform.h"

namespace vfdsim {

std::span<const EmbeddedFile> c_stand_ins();

namespace host {
namespace {

constexpr std::string_view kArduinoHeaders =
    "Arduino.h arduino.h WProgram.h Print.h Printable.h Stream.h WString.h WCharacter.h HardwareSerial.h "
    "pins_arduino.h binary.h pgmspace.h avr/pgmspace.h";
constexpr std::string_view kEspHeaders =
    "sdkconfig.h esp_err.h esp_check.h esp_log.h esp_system.h esp_attr.h esp_timer.h esp_random.h esp_rom_sys.h "
    "esp_rom_gpio.h esp_heap_caps.h esp_task_wdt.h esp_types.h esp_idf_version.h esp_bit_defs.h nvs_flash.h "
    "rom/ets_sys.h rom/gpio.h esp32/rom/ets_sys.h driver/gpio.h driver/spi_master.h driver/spi_common.h "
    "hal/gpio_types.h hal/spi_types.h soc/gpio_num.h freertos/FreeRTOS.h freertos/FreeRTOSConfig.h freertos/task.h "
    "freertos/semphr.h freertos/queue.h freertos/portmacro.h freertos/projdefs.h freertos/timers.h "
    "freertos/event_groups.h soc/soc.h soc/gpio_reg.h soc/gpio_struct.h esp_sleep.h";
constexpr std::string_view kFreeRtosHeaders = "FreeRTOS.h task.h semphr.h queue.h timers.h event_groups.h";
constexpr std::string_view kStm32Families = "C0 F0 F1 F2 F3 F4 F7 G0 G4 H5 H7 L0 L1 L4 L5 U5 WB WL";
constexpr std::string_view kStm32Parts =
    " _hal _hal_def _hal_gpio _hal_spi _hal_rcc _hal_tim _hal_uart _hal_dma _ll_gpio _ll_spi _ll_bus _ll_utils";
constexpr std::string_view kStm32Clocks =
    "GPIOA GPIOB GPIOC GPIOD GPIOE GPIOF GPIOG GPIOH GPIOI AFIO PWR SYSCFG DMA1 DMA2 SPI1 SPI2 SPI3 USART1 USART2 "
    "USART3 TIM1 TIM2 TIM3 TIM4 TIM5 TIM6 TIM7 TIM8 TIM9 TIM10 TIM11 TIM12 TIM13 TIM14 TIM15 TIM16 TIM17";
// These calls cannot bear on the bus, so they do nothing. They set up power, the UART, a PWM or an edge's speed, or
// pass on an interrupt whose callback the stand-ins call themselves.
constexpr std::string_view kStm32CallsOffTheBus =
    "__DSB __ISB assert_param SystemCoreClockUpdate LL_GPIO_SetPinSpeed HAL_DMA_Init HAL_DMA_DeInit "
    "HAL_DMA_IRQHandler HAL_SPI_IRQHandler HAL_TIM_IRQHandler HAL_TIM_ConfigClockSource HAL_TIM_PWM_ConfigChannel "
    "HAL_TIM_PWM_Stop HAL_TIMEx_MasterConfigSynchronization __HAL_TIM_SET_COMPARE HAL_RCCEx_EnableMSIPLLMode "
    "HAL_RCCEx_PeriphCLKConfig __HAL_RCC_LSEDRIVE_CONFIG HAL_PWR_EnableBkUpAccess HAL_PWREx_ControlVoltageScaling "
    "HAL_PWREx_EnableOverDrive HAL_PWREx_DisableUCPDDeadBattery __HAL_PWR_VOLTAGESCALING_CONFIG HAL_NVIC_SetPriority "
    "HAL_NVIC_SetPriorityGrouping HAL_UART_Init HAL_UARTEx_SetTxFifoThreshold HAL_UARTEx_SetRxFifoThreshold "
    "HAL_UARTEx_DisableFifoMode";

// The parts of runtime.c. They are one file, since starting the compiler is much of their cost.
constexpr std::string_view kLinkParts =
    "vfdsim_runtime.h link.c endings.c tasks.c timers.c registers.c loops.c clock_and_power.c printf.c strings.c";
constexpr std::string_view kEsp32Parts = "freertos.c mutexes.c esp_idf.c spi_master.c esp_registers.c";
constexpr std::string_view kHalParts =
    "freertos.c stm32_clocks.c stm32_start_up.c stm32_time_base.c stm32_gpio.c stm32_spi.c stm32_timers.c";

const std::map<std::string_view, std::string_view> kArduinoMacros{
    {"esp32", "ESP32 ARDUINO_ARCH_ESP32 ARDUINO_ESP32_DEV ESP_PLATFORM F_CPU=240000000L"},
    {"esp8266", "ESP8266 ARDUINO_ARCH_ESP8266 F_CPU=80000000L"},
    {"rp2040", "ARDUINO_ARCH_RP2040 ARDUINO_RASPBERRY_PI_PICO F_CPU=133000000L"},
    {"stm32", "ARDUINO_ARCH_STM32 F_CPU=72000000L"}};

void write_aliases(const ScratchFolder& scratch, std::string_view names, std::string_view header,
                   const fs::path& folder = "include") {
  for (const std::string_view name : split_words(names))
    scratch.write(folder / name, fmt::format("#include <{}>\n", header));
}

/// One line for each of `words`, which `line` refers to as {0}. {1} is the word's place among them.
std::string lines_for(std::string_view words, std::string_view line) {
  std::string text;
  for (int place = 0; const std::string_view word : split_words(words))
    text += fmt::format(fmt::runtime(line), word, place++) + '\n';
  return text;
}

std::string includes_of(std::string_view names) { return lines_for(names, "#include <{0}>"); }

/// Defines the names that have the number of a pin, a channel or a peripheral in them.
std::string stm32_names() {
  constexpr int kPortWidth = 16;
  std::string text;
  const auto define = [&](const std::string& names, unsigned value) {
    for (const std::string_view name : split_words(names)) text += fmt::format("#define {} {}U\n", name, value);
  };
  for (int pin = 0; pin < kPortWidth; ++pin) {
    define(fmt::format("LL_GPIO_PIN_{0} GPIO_BSRR_BS{0} GPIO_BSRR_BS_{0} GPIO_BRR_BR{0} GPIO_BRR_BR_{0} GPIO_ODR_OD{0} "
                       "GPIO_ODR_ODR{0} GPIO_ODR_ODR_{0} GPIO_ODR_{0} GPIO_IDR_ID{0} GPIO_IDR_IDR{0} GPIO_IDR_IDR_{0} "
                       "GPIO_IDR_{0} GPIO_OTYPER_OT{0} GPIO_OTYPER_OT_{0}",
                       pin),
           1U << pin);
    text += fmt::format("#define GPIO_PIN_{} ((uint16_t){})\n", pin, 1 << pin);
    define(fmt::format("GPIO_BSRR_BR{0} GPIO_BSRR_BR_{0}", pin), 1U << (pin + kPortWidth));
    for (const auto& [suffix, bits] : {std::pair{"", 3U}, {"_Msk", 3U}, {"_0", 1U}, {"_1", 2U}}) {
      define(fmt::format("GPIO_MODER_MODER{0}{1} GPIO_MODER_MODE{0}{1} GPIO_PUPDR_PUPDR{0}{1} GPIO_PUPDR_PUPD{0}{1}",
                         pin, suffix),
             bits << 2 * pin);
      const char half = pin < kPortWidth / 2 ? 'L' : 'H';
      const int place = 4 * (pin % (kPortWidth / 2));
      define(fmt::format("GPIO_CR{}_MODE{}{}", half, pin, suffix), bits << place);
      define(fmt::format("GPIO_CR{}_CNF{}{}", half, pin, suffix), bits << (place + 2));
    }
    define(fmt::format("GPIO_MODER_MODER{0}_Pos GPIO_MODER_MODE{0}_Pos", pin), 2 * pin);
  }
  define(lines_for("0 1 2 3 4 5 6 7", "DMA_CHANNEL_{0} DMA1_Channel{0} DMA2_Channel{0} DMA1_Stream{0} DMA2_Stream{0}"),
         0);
  define(
      lines_for(
          "A B C D E F G H",
          "RCC_AHBENR_GPIO{0}EN RCC_AHB1ENR_GPIO{0}EN RCC_AHB2ENR_GPIO{0}EN RCC_IOPENR_GPIO{0}EN RCC_APB2ENR_IOP{0}EN"),
      1);
  define("RCC_APB2ENR_AFIOEN RCC_APB2ENR_SPI1EN RCC_APB1ENR_SPI2EN RCC_APB1ENR_TIM2EN RCC_APB1ENR_TIM3EN", 1);
  return text + lines_for("A B C D E F G H I J K", "#define GPIO{0} (&vfdsim_ports[{1}])") +
         lines_for("1 2 3", "#define SPI{0} (&vfdsim_spis[{1}])\n#define USART{0} (&vfdsim_usarts[{1}])") +
         lines_for("1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17", "#define TIM{0} (&vfdsim_timers[{0}])") +
         lines_for("AHB1 AHB2 APB1 APB2 IOP", "#define LL_{0}_GRP1_EnableClock(units) (RCC->AHBENR = 1)") +
         lines_for(kStm32Clocks, "#define __HAL_RCC_{0}_CLK_ENABLE() vfdsim_switch(\"{0}_CLK\", true)") +
         lines_for(kStm32Clocks, "#define __HAL_RCC_{0}_CLK_DISABLE() vfdsim_switch(\"{0}_CLK\", false)") +
         lines_for(kStm32CallsOffTheBus, "#define {0}(...) HAL_OK");
}

void write_stm32_headers(const ScratchFolder& scratch) {
  for (const std::string_view family : split_words(kStm32Families)) {
    const std::string text =
        fmt::format("#define VFDSIM_STM32{0}\n#define VFDSIM_FAMILY \"{0}\"\n#include <vfdsim_stm32.h>\n", family);
    for (const std::string_view part : split(kStm32Parts, ' '))
      scratch.write(fmt::format("include/stm32{}xx{}.h", to_lower(family), part), text);
  }
  scratch.write("include/vfdsim_stm32_names.h", stm32_names());
  write_aliases(scratch, "cmsis_os2.h", "cmsis_os.h");
  write_aliases(scratch, kFreeRtosHeaders, "vfdsim_freertos.h", "last");
  scratch.write("last/FreeRTOSConfig.h", "");
  // CubeMX makes these, and drivers include them to get the HAL. A project's own come first.
  write_aliases(scratch, "main.h gpio.h spi.h tim.h usart.h dma.h", "vfdsim_stm32.h", "last");
}

/// Defines a board's pin names, the binary constants such as B0101, and the calls for flash such as strcpy_P.
std::string board_header(const std::string& mcu) {
  std::string text =
      lines_for("memcmp memcpy printf snprintf sprintf strcat strcmp strcpy strlen strncmp strncpy strstr vsnprintf",
                "#define {0}_P {0}") +
      lines_for("pgm_read_byte pgm_read_word pgm_read_dword", "#define {0}_near {0}\n#define {0}_far {0}");
  for (const auto& [name, pin] : board_pins(mcu)) {
    text += fmt::format(fmt::runtime(name == "LED_BUILTIN" ? "#define {} {}\n" : "static const uint8_t {} = {};\n"),
                        name, pin);
  }
  const Pinout pinout = make_pinout(mcu);
  for (std::size_t pin = 0; pin < pinout.names.size(); ++pin) {
    const std::string& name = pinout.names[pin];
    if (name[0] == 'P')
      text += fmt::format("#define {0} {1}\n#define P{2}_{3} {1}\n", name, pin, name[1], name.substr(2));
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
  std::string runtime = includes_of(kLinkParts);
  StandIns stand_ins{
      is_arduino       ? mcu
      : mcu == "esp32" ? "esp-idf"
                       : "stm32-hal",
      {"-DVFDSIM=1", "-fsanitize-coverage=trace-pc", "-I", folder, "-idirafter", scratch.path() / "last"}};
  if (mcu == "esp32") {
    write_aliases(scratch, kEspHeaders, "vfdsim_esp_idf.h");
    runtime += includes_of(kEsp32Parts);
    stand_ins.flags.emplace_back("-DESP_PLATFORM");
  }
  if (mcu == "esp8266") runtime += includes_of("esp_registers.c");
  if (mcu == "stm32" || mcu == "rp2040") stand_ins.flags.emplace_back("-fshort-enums");
  if (is_arduino) {
    write_aliases(scratch, kArduinoHeaders, "vfdsim_arduino.h");
    scratch.write("include/vfdsim_board.h", board_header(mcu));
    // Through <cmath>, every sketch would instantiate std::riemann_zeta and its like: a third of its compiling.
    scratch.write("include/bits/specfun.h", includes_of("limits type_traits bits/stl_algobase.h"));
    stand_ins.sources.push_back(folder / "sketch_main.cpp");
    stand_ins.flags.emplace_back("-DARDUINO=10819");
    for (const std::string_view macro : split_words(kArduinoMacros.at(mcu)))
      stand_ins.flags.push_back(fmt::format("-D{}", macro));
  } else if (mcu == "stm32") {
    write_stm32_headers(scratch);
    runtime += includes_of(kHalParts);
    stand_ins.flags.emplace_back("-DUSE_HAL_DRIVER");
  }
  stand_ins.sources.push_back(scratch.write("runtime.c", runtime));
  return stand_ins;
}

}  // namespace host
}  // namespace vfdsim
