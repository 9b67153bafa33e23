// A program for an AVR, read from an ELF or Intel HEX file.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "sim/mcu/avr/program/line_table.h"

namespace vfdsim::avr {

struct Firmware {
  struct Block {
    std::uint32_t address;
    std::string bytes;
  };

  struct Function {
    std::string name;
    std::uint32_t size;
  };

  /// The Arduino core's, by which it turns a pin's number into a port's bit.
  struct PinTables {
    std::uint32_t masks = 0, ports = 0;  // addresses in flash
    std::uint32_t size = 0;
  };

  std::string path;
  std::vector<Block> flash;
  std::vector<Block> eeprom;
  // Only an ELF file gives these:
  std::string mcu;
  std::uint32_t variables_end = 0;              // the RAM address after .data, .bss and .noinit
  std::map<std::uint32_t, Function> functions;  // by address
  PinTables pin_tables;
  LineTable lines;
  bool has_unread_lines = false;
  bool marks_left_out = false;  // each BREAK stands for code that was left out

  /// Takes bytes at an address of avr-gcc's single address space. Fuses, lock bits and the signature are dropped.
  void add(std::uint32_t address, std::string_view bytes);
  /// The flash of an MCU with so many words, in which the program must fit.
  std::vector<std::uint16_t> flash_words(std::uint32_t count) const;
  const Function* function_at(std::uint32_t address) const;
  /// "0x01A4 (in main)"
  std::string locate(std::uint32_t address) const;
};

/// `path` may be - for standard input. Throws InputError.
Firmware load_firmware(const std::string& path, const FileOwner& owner = unless_system_file);

/// What to do with a program for another kind of MCU.
inline constexpr std::string_view kOtherMcuAdvice =
    "for other MCUs give `vfdsim firmware` the source files and --mcu, or record the driver with vfdsim/recorder.h";

/// These throw InputError with the bare cause.
Firmware parse_firmware(std::string_view file, const FileOwner& owner);
void read_elf(std::string_view file, Firmware& firmware, const FileOwner& owner);
void read_hex(std::string_view file, Firmware& firmware);

}  // namespace vfdsim::avr
