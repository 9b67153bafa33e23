#include "sim/mcu/avr/spec/mcu_spec.h"

#include <algorithm>

#include "sim/base/text.h"

namespace vfdsim::avr {
namespace {

const std::vector<McuSpec>& mcu_specs() {
  constexpr std::uint16_t kMcucr = 0x55;
  constexpr std::uint16_t kSmcr = 0x53;
  constexpr McuSpec::Control kMega{{kMcucr, 0x10}, {kSmcr, 0x01}, {kSmcr, 0x0E, 0}, {kSmcr, 0x06, 0x04}, 0x61};
  constexpr McuSpec::Control kMega8{{0x50, 0x04}, {kMcucr, 0x80}, {kMcucr, 0x70, 0}, {kMcucr, 0x30, 0x20}, 0};
  constexpr McuSpec::Control kMega16{{0x50, 0x04}, {kMcucr, 0x40}, {kMcucr, 0xB0, 0}, {kMcucr, 0x30, 0x20}, 0};
  constexpr McuSpec::Control kMega128{{0x40, 0x04}, {kMcucr, 0x20}, {kMcucr, 0x1C, 0}, {kMcucr, 0x18, 0x10}, 0};
  constexpr McuSpec::Control kTiny{{kMcucr, 0x40}, {kMcucr, 0x20}, {kMcucr, 0x18, 0}, {kMcucr, 0x18, 0x10}, 0x46};
  constexpr McuSpec::Control kTiny2313{{kMcucr, 0x80}, {kMcucr, 0x20}, {kMcucr, 0x50, 0}, {kMcucr, 0x10}, 0x46};
  constexpr McuSpec::Spi kSpiFromB0{"B0", "B2", "B3", "B1"};
  constexpr McuSpec::Spi kSpiFromB2{"B2", "B3", "B4", "B5"};
  constexpr McuSpec::Spi kSpiFromB4{"B4", "B5", "B6", "B7"};
  constexpr McuSpec::Usart kD0{"D0", "D1"};
  constexpr McuSpec::Usart kD2{"D2", "D3"};
  constexpr McuSpec::Usart kE0{"E0", "E1"};
  using enum Family;
  // clang-format off
  static const std::vector<McuSpec> specs{
      {kAtmega328, {{"atmega328 atmega328p", 32, 2048, 1024},
                    {"atmega168 atmega168a atmega168p atmega168pa", 16, 1024, 512},
                    {"atmega88 atmega88a atmega88p atmega88pa", 8, 1024, 512},
                    {"atmega48 atmega48a atmega48p atmega48pa", 4, 512, 256}},
       "B C0123456 D", 0x100, kMega, kSpiFromB2, {kD0}, "uno"},
      {kAtmega8, {{"atmega8 atmega8a", 8, 1024, 512}}, "B C0123456 D", 0x60, kMega8, kSpiFromB2, {kD0}, "uno"},
      {kAtmega16, {{"atmega16 atmega16a", 16, 1024, 512}}, "A B C D", 0x60, kMega16, kSpiFromB4, {kD0}},
      {kAtmega32, {{"atmega32 atmega32a", 32, 2048, 1024}}, "A B C D", 0x60, kMega8, kSpiFromB4, {kD0}},
      {kAtmega644, {{"atmega164p atmega164pa", 16, 1024, 512},
                    {"atmega324p atmega324a atmega324pa", 32, 2048, 1024},
                    {"atmega644 atmega644p", 64, 4096, 2048}},
       "A B C D", 0x100, kMega, kSpiFromB4, {kD0, kD2}},
      {kAtmega1284, {{"atmega1284 atmega1284p", 128, 16384, 4096}}, "A B C D", 0x100, kMega, kSpiFromB4, {kD0, kD2}},
      {kAtmega128, {{"atmega128", 128, 4096, 4096}}, "A B C D E F G01234", 0x100, kMega128, kSpiFromB0, {kE0, kD2}},
      {kAtmega2560, {{"atmega1281", 128, 8192, 4096}}, "A B C D E F G012345", 0x200, kMega, kSpiFromB0, {kE0, kD2}},
      {kAtmega2560, {{"atmega1280", 128, 8192, 4096}, {"atmega2560", 256, 8192, 4096}},
       "A B C D E F G012345 H J K L", 0x200, kMega, kSpiFromB0, {kE0, kD2, {"H0", "H1"}, {"J0", "J1"}}, "mega"},
      {kAtmega32u4, {{"atmega32u4", 32, 2560, 1024}}, "B C67 D E26 F014567", 0x100, kMega, kSpiFromB0, {kD2},
       "leonardo"},
      {kAttiny13, {{"attiny13 attiny13a", 1, 64, 64}}, "B012345", 0x60, kTiny},
      {kAttiny85, {{"attiny25", 2, 128, 128}, {"attiny45", 4, 256, 256}, {"attiny85", 8, 512, 512}},
       "B012345", 0x60, kTiny},
      {kAttiny84, {{"attiny24", 2, 128, 128}, {"attiny44", 4, 256, 256}, {"attiny84", 8, 512, 512}},
       "A B0123", 0x60, kTiny},
      {kAttiny2313, {{"attiny2313", 2, 128, 128}, {"attiny2313a", 2, 128, 128}, {"attiny4313", 4, 256, 256}},
       "A012 B D0123456", 0x60, kTiny2313, {}, {kD0}},
  };
  // clang-format on
  return specs;
}

}  // namespace

std::vector<McuPin> McuType::pins() const {
  std::vector<McuPin> all;
  for (const std::string_view port : split_words(spec->pins)) {
    for (const char digit : port.size() > 1 ? port.substr(1) : "01234567") all.emplace_back(port[0], digit - '0');
  }
  return all;
}

std::optional<McuPin> McuType::find_pin(std::string_view pin_name) const {
  for (const McuPin& pin : pins()) {
    const std::string port = std::string("PORT") + pin.port;
    const std::string bit = std::to_string(pin.bit);
    for (const std::string& spelling : {pin.name(), port + bit, std::string(port).append("[" + bit + "]")}) {
      if (equal_ignoring_case(spelling, pin_name)) return pin;
    }
  }
  const McuSpec::Spi& spi = spec->spi;
  for (const auto& [function, pin] :
       {std::pair{"SS", spi.ss}, {"MOSI", spi.mosi}, {"MISO", spi.miso}, {"SCK", spi.sck}}) {
    if (pin.exists() && equal_ignoring_case(function, pin_name)) return pin;
  }
  return {};
}

std::vector<std::string> mcu_names() {
  std::vector<std::string> names;
  for (const McuSpec& spec : mcu_specs()) {
    for (const McuSpec::Core& core : spec.cores) {
      for (const std::string_view name : split_words(core.variants)) names.emplace_back(name);
    }
  }
  return names;
}

std::optional<McuType> find_mcu(std::string_view name) {
  const std::string wanted = to_lower(name);
  for (const McuSpec& spec : mcu_specs()) {
    for (const McuSpec::Core& core : spec.cores) {
      if (std::ranges::count(split_words(core.variants), wanted) > 0) return McuType{wanted, &core, &spec};
    }
  }
  return {};
}

}  // namespace vfdsim::avr
