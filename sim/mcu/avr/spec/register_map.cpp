// From the datasheets' register summaries and vector tables. A test checks every value against avr-libc's headers.
#include "sim/mcu/avr/spec/register_map.h"

#include "sim/base/text.h"

namespace vfdsim::avr {
namespace {

/// Vectors' numbers; 0 for a part or an interrupt that the MCU lacks.
struct Vectors {
  int eeprom, watchdog, adc, spi, twi;
  std::vector<int> usarts;  // each one's first, of three: received, empty, sent
};

Vectors vectors_of(const McuType& type) {
  switch (type.spec->family) {
    case Family::kAtmega328: return {22, 6, 21, 17, 24, {18}};
    case Family::kAtmega8:
    case Family::kAtmega16: return {15, 0, 14, 10, 17, {11}};
    case Family::kAtmega32: return {17, 0, 16, 12, 19, {13}};
    case Family::kAtmega644:
    case Family::kAtmega1284: return {25, 8, 24, 19, 26, {20, 28}};
    case Family::kAtmega128: return {22, 0, 21, 17, 33, {18, 30}};
    case Family::kAtmega2560: return {30, 12, 29, 24, 39, {25, 36, 51, 54}};
    case Family::kAtmega32u4: return {30, 12, 29, 24, 36, {25}};
    case Family::kAttiny13: return {4, 8, 9, 0, 0, {}};
    case Family::kAttiny85: return {6, 12, 8, 0, 0, {}};
    case Family::kAttiny84: return {14, 4, 13, 0, 0, {}};
    case Family::kAttiny2313: return {17, 18, 0, 0, 0, {7}};
  }
  return {};
}

bool is_attiny(const McuType& type) { return type.name.starts_with("attiny"); }

/// The old ATmegas and the ATtinys have their registers where the first AVRs had them.
bool has_old_addresses(const McuType& type) { return type.spec->is_old() || is_attiny(type); }

std::uint16_t at_address(int address) { return static_cast<std::uint16_t>(address); }

/// PINx, DDRx and PORTx follow each other.
RegisterMap::Port port_at(char name, int input) {
  return {name, at_address(input), at_address(input + 1), at_address(input + 2)};
}

RegisterMap::Port port_named(char name, const McuType& type) {
  if (!has_old_addresses(type)) {
    if (name == 'H') return port_at(name, 0x100);
    return port_at(name, name < 'H' ? 0x20 + 3 * (name - 'A') : 0x103 + 3 * (name - 'J'));
  }
  switch (name) {
    case 'E': return port_at(name, 0x21);
    case 'F': return {name, 0x20, 0x61, 0x62};
    case 'G': return port_at(name, 0x63);
    default: return port_at(name, 0x39 - 3 * (name - 'A'));
  }
}

/// A USART's registers, without its interrupts.
RegisterMap::Usart usart_registers(int number, const McuType& type) {
  const char name = static_cast<char>('0' + number);
  if (!has_old_addresses(type)) {
    const int first = number == 3 ? 0x130 : 0xC0 + 8 * number;
    return {.name = name,
            .data = at_address(first + 6),
            .status = at_address(first),
            .control = at_address(first + 1),
            .format = at_address(first + 2),
            .rate_low = at_address(first + 4),
            .rate_high = at_address(first + 5)};
  }
  if (number == 1) return {name, 0x9C, 0x9B, 0x9A, 0x9D, 0x99, 0x98};
  if (type.spec->family == Family::kAtmega128) return {name, 0x2C, 0x2B, 0x2A, 0x95, 0x29, 0x90};
  if (is_attiny(type)) return {name, 0x2C, 0x2B, 0x2A, 0x23, 0x29, 0x22};
  return {name, 0x2C, 0x2B, 0x2A, 0x40, 0x29, 0x40};
}

std::vector<RegisterMap::Usart> usarts_of(const McuType& type, const std::vector<int>& vectors) {
  const std::size_t count = type.name == "atmega644" ? 1 : type.spec->usarts.size();  // only the 644P has two
  const int first_number = type.spec->family == Family::kAtmega32u4 ? 1 : 0;
  std::vector<RegisterMap::Usart> usarts;
  for (std::size_t at = 0; at < count; ++at) {
    RegisterMap::Usart usart = usart_registers(first_number + static_cast<int>(at), type);
    const auto source = [&usart](int vector, int bit) {
      return InterruptSource{vector, bit_at(usart.control, bit), bit_at(usart.status, bit)};
    };
    usart.received = source(vectors.at(at), 7);
    usart.empty = source(vectors.at(at) + 1, 5);
    usart.sent = source(vectors.at(at) + 2, 6);
    usarts.push_back(usart);
  }
  return usarts;
}

RegisterMap::Spi spi_of(const McuType& type, int vector) {
  const int control = has_old_addresses(type) ? 0x2D : 0x4C;
  return {.control = at_address(control),
          .status = at_address(control + 1),
          .data = at_address(control + 2),
          .powered_off = has_old_addresses(type) ? RegisterBits{} : bit_at(0x64, 2),
          .interrupt = {vector, bit_at(control, 7), bit_at(control + 1, 7)}};
}

RegisterMap::Eeprom eeprom_of(const McuType& type, int vector) {
  const int control = has_old_addresses(type) ? 0x3C : 0x3F;
  const bool has_high_address = type.spec->family != Family::kAttiny13 && type.spec->family != Family::kAttiny2313;
  return {.address_high = at_address(has_high_address ? control + 3 : 0),
          .address_low = at_address(control + 2),
          .data = at_address(control + 1),
          .control = at_address(control),
          .ready = {vector, bit_at(control, 3)},
          .size = type.core->eeprom_bytes};
}

RegisterMap::Watchdog watchdog_of(const McuType& type, int vector) {
  const std::uint16_t control = has_old_addresses(type) ? 0x41 : 0x60;
  if (vector == 0) return {control};
  return {control, {vector, bit_at(control, 6), bit_at(control, 7)}};
}

RegisterMap::Twi twi_of(const McuType& type, int vector) {
  const int rate = type.spec->family == Family::kAtmega128 ? 0x70 : has_old_addresses(type) ? 0x20 : 0xB8;
  const int control = rate == 0x20 ? 0x56 : rate + 4;
  return {.rate = at_address(rate),
          .status = at_address(rate + 1),
          .data = at_address(rate + 3),
          .control = at_address(control),
          .interrupt = {vector, bit_at(control, 0), bit_at(control, 7)}};
}

InterruptSource adc_of(const McuType& type, int vector) {
  const int control = has_old_addresses(type) ? 0x26 : 0x7A;
  return {vector, bit_at(control, 3), bit_at(control, 4)};
}

CpuTraits cpu_of(const McuType& type) {
  constexpr std::uint32_t kWordsInAKibibyte = 512;
  constexpr std::uint32_t kReachOfRjmp = 4096;
  constexpr std::uint32_t kReachOfTwoBytes = 65536;
  const std::uint32_t words = type.core->flash_kibibytes * kWordsInAKibibyte;
  return {.flash_words = words,
          .ram_start = type.spec->ram_start,
          .ram_end = static_cast<std::uint16_t>(type.spec->ram_start + type.core->ram_bytes - 1),
          .pc_bytes = words > kReachOfTwoBytes ? 3 : 2,
          .vector_words = words > kReachOfRjmp ? 2 : 1,
          .multiplies = !is_attiny(type),
          .writes_single_bits = !type.spec->is_old()};
}

}  // namespace

RegisterMap register_map(const McuType& type) {
  const Vectors vectors = vectors_of(type);
  RegisterMap map{.cpu = cpu_of(type),
                  .usarts = usarts_of(type, vectors.usarts),
                  .eeprom = eeprom_of(type, vectors.eeprom),
                  .watchdog = watchdog_of(type, vectors.watchdog)};
  for (const std::string_view port : split_words(type.spec->pins)) map.ports.push_back(port_named(port.front(), type));
  if (vectors.spi != 0) map.spi = spi_of(type, vectors.spi);
  if (vectors.twi != 0) map.twi = twi_of(type, vectors.twi);
  if (vectors.adc != 0) map.adc = adc_of(type, vectors.adc);
  return map;
}

}  // namespace vfdsim::avr
