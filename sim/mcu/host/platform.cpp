#include "sim/mcu/host/platform.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/host/stand_ins/link/vfdsim_messages.h"

namespace vfdsim::host {
namespace {

constexpr Time kNs = kNanosecond;
constexpr Time kUs = kMicrosecond;

// Each range runs from the family's fastest part with optimised code to its slowest with none. docs/platforms.md has
// the measurements that they were made to cover.
constexpr std::array<Platform, 11> kPlatforms{{
    {"esp32", "Arduino on an ESP32", {100 * kNs, 1500 * kNs}, 12 * kNs, {500 * kNs, 10 * kUs}},
    {"esp8266", "Arduino on an ESP8266", {200 * kNs, 2 * kUs}, 12 * kNs, {200 * kNs, 10 * kUs}},
    {"rp2040", "Arduino on an RP2040", {180 * kNs, 2 * kUs}, 3 * kNs, {180 * kNs, 10 * kUs}},
    {"stm32", "Arduino on an STM32", {70 * kNs, 5 * kUs}, 4 * kNs, {70 * kNs, 30 * kUs}},
    {"esp-idf", "ESP-IDF", {100 * kNs, 1500 * kNs}, 12 * kNs, {6 * kUs, 120 * kUs}},
    {"stm32-hal", "the STM32 HAL", {20 * kNs, 5 * kUs}, 4 * kNs, {20 * kNs, 30 * kUs}},
    {"micropython", "MicroPython", {1 * kUs, 40 * kUs}, 1 * kUs, {1 * kUs, 200 * kUs}},
    {"micropython-native", "MicroPython's native code", {500 * kNs, 40 * kUs}, 500 * kNs, {500 * kNs, 200 * kUs}},
    {"circuitpython", "CircuitPython", {1 * kUs, 40 * kUs}, 1 * kUs, {1 * kUs, 1000 * kUs}},
    {"pi", "a Raspberry Pi", {500 * kNs, 100 * kUs}, 500 * kNs, {500 * kNs, 200 * kUs}},
    {"gpiozero", "gpiozero", {2 * kUs, 250 * kUs}, 2 * kUs, {2 * kUs, 250 * kUs}},
}};

/// The STM32 HAL's calls, in cycles.
constexpr std::int64_t kFewestPinCycles = 4;
constexpr std::int64_t kMostPinCycles = 60;
constexpr std::int64_t kFewestSpiCycles = 40;
constexpr std::int64_t kMostSpiCycles = 600;

constexpr int kPorts = 11;
constexpr int kPortWidth = 16;
constexpr std::string_view kNamedPins = "SCK MOSI MISO SS SDA SCL TX RX LED A0 A1 A2 A3 A4 A5";

/// "SS=5 MOSI=PA7"
const std::map<std::string_view, std::string_view> kBoardPins{
    {"esp32", "SS=5 MOSI=23 MISO=19 SCK=18 SDA=21 SCL=22 TX=1 RX=3 LED_BUILTIN=2 A0=36 A3=39 A4=32 A5=33 A6=34 A7=35"},
    {"esp8266",
     "SS=15 MOSI=13 MISO=12 SCK=14 SDA=4 SCL=5 TX=1 RX=3 LED_BUILTIN=2 A0=17 D0=16 D1=5 D2=4 D3=0 D4=2 D5=14 D6=12 "
     "D7=13 D8=15"},
    {"rp2040", "SS=17 MOSI=19 MISO=16 SCK=18 SDA=4 SCL=5 LED_BUILTIN=25 A0=26 A1=27 A2=28 A3=29"},
    {"stm32", "SS=PA4 MOSI=PA7 MISO=PA6 SCK=PA5 SDA=PB7 SCL=PB6 LED_BUILTIN=PC13 A0=PA0 A1=PA1 A2=PA2 A3=PA3"},
    {"", "CE0=8 CE1=7"},
};

std::optional<int> parse_pin(std::string_view written) {
  const std::string name = to_lower(written);
  if (name.size() > 2 && name[0] == 'p' && name[1] >= 'a' && name[1] < 'a' + kPorts) {
    const auto bit = parse_integer(name.substr(name[2] == '_' ? 3 : 2));
    if (bit && *bit < kPortWidth) return VFDSIM_FIRST_PORT_PIN + (name[1] - 'a') * kPortWidth + static_cast<int>(*bit);
  }
  for (const std::string_view prefix : {"", "gpio_num_", "gpio", "gp", "io", "bcm", "d"}) {
    const auto number = name.starts_with(prefix) ? parse_integer(name.substr(prefix.size())) : std::nullopt;
    if (number && *number < VFDSIM_FIRST_PORT_PIN) return static_cast<int>(*number);
  }
  return {};
}

}  // namespace

CallCosts Platform::costs(std::int64_t cpu_hertz) const {
  if (cpu_hertz <= 0) return {pin, {fastest_store, pin.most}, spi, fmt::format("assumed for {}", title)};
  const auto cycles = [&](std::int64_t count) { return std::max(count * kSecond / cpu_hertz / kNs * kNs, kNs); };
  return {{cycles(kFewestPinCycles), cycles(kMostPinCycles)},
          {cycles(1), cycles(kMostPinCycles)},
          {cycles(kFewestSpiCycles), cycles(kMostSpiCycles)},
          fmt::format("assumed for {} at {}", title, format_frequency(cpu_hertz))};
}

bool is_host_mcu(std::string_view mcu) { return !mcu.empty() && kBoardPins.contains(to_lower(mcu)); }

const Platform* find_platform(std::string_view name) {
  const auto* const found = std::ranges::find(kPlatforms, name, &Platform::name);
  return found == kPlatforms.end() ? nullptr : found;
}

std::vector<std::pair<std::string, int>> board_pins(std::string_view mcu) {
  std::vector<std::pair<std::string, int>> pins;
  for (const std::string_view entry : split_words(kBoardPins.at(mcu))) {
    const std::vector<std::string_view> sides = split(entry, '=');
    pins.emplace_back(sides[0], parse_pin(sides[1]).value_or(0));
  }
  return pins;
}

Pinout make_pinout(const std::string& mcu) {
  const bool has_ports = mcu == "stm32" || mcu.empty();
  Pinout pinout{.mcu = mcu.empty() ? "board" : mcu, .listing = fmt::format("0 to {}", VFDSIM_FIRST_PORT_PIN - 1)};
  for (int pin = 0; pin < VFDSIM_FIRST_PORT_PIN; ++pin) pinout.names.push_back(std::to_string(pin));
  for (int pin = 0; has_ports && pin < kPorts * kPortWidth; ++pin)
    pinout.names.push_back(fmt::format("P{:c}{}", 'A' + pin / kPortWidth, pin % kPortWidth));
  if (has_ports) pinout.listing += ", PA0 to " + pinout.names.back();
  std::vector<std::pair<std::string, int>> aliases = board_pins(mcu);
  for (const std::string_view name : split_words(mcu.empty() ? kNamedPins : "")) {
    aliases.emplace_back(name, pinout.names.size());
    pinout.names.emplace_back(name);
  }
  for (const auto& alias : aliases) pinout.listing += ", " + alias.first;
  pinout.find = [aliases, count = std::ssize(pinout.names)](std::string_view name) -> std::optional<int> {
    for (const auto& [alias, pin] : aliases) {
      if (equal_ignoring_case(alias, name)) return pin;
    }
    const std::optional<int> pin = parse_pin(name);
    return pin < count ? pin : std::nullopt;
  };
  return pinout;
}

Pinout make_python_pinout(const std::string& mcu) {
  Pinout pinout = make_pinout("");
  const auto own_names = board_pins(mcu == "esp8266" ? mcu : "");
  pinout.find = [own_names, find = pinout.find](std::string_view name) -> std::optional<int> {
    for (const auto& [alias, pin] : own_names) {
      if (equal_ignoring_case(alias, name)) return pin;
    }
    if (equal_ignoring_case(name, "SCLK")) return find("SCK");
    if (equal_ignoring_case(name, "CS")) return find("SS");
    const std::optional<int> pin = find(name);
    return pin ? pin : find("P" + std::string(name));  // an STM32's B3
  };
  return pinout;
}

}  // namespace vfdsim::host
