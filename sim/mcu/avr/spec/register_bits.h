#pragma once

#include <cstdint>
#include <string>

namespace vfdsim::avr {

/// Bits of the register at a data address, and the value that makes them count as set. The default is never set.
struct RegisterBits {
  std::uint16_t address = 0;
  std::uint8_t mask = 0;
  std::uint8_t value = mask;

  bool match(const std::uint8_t* registers) const { return mask != 0 && (registers[address] & mask) == value; }
};

constexpr RegisterBits bit_at(int address, int bit) {
  return {static_cast<std::uint16_t>(address), static_cast<std::uint8_t>(1 << bit)};
}

/// Vector 0 stands for none.
struct InterruptSource {
  int vector = 0;
  RegisterBits enable;
  RegisterBits flag;
};

struct McuPin {
  char port = 0;
  int bit = 0;

  constexpr McuPin() = default;
  constexpr McuPin(char port_letter, int bit_number) : port(port_letter), bit(bit_number) {}
  /// "B2"
  constexpr McuPin(const char* text) : port(text[0]), bit(text[1] - '0') {}

  bool exists() const { return port != 0; }
  std::uint8_t mask() const { return static_cast<std::uint8_t>(1 << bit); }
  std::string name() const { return {'P', port, static_cast<char>('0' + bit)}; }
  bool operator==(const McuPin&) const = default;
};

}  // namespace vfdsim::avr
