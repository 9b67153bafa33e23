#include <charconv>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/mcu/avr/program/firmware.h"

namespace vfdsim::avr {
namespace {

enum HexRecordType { kData, kEndOfFile, kSegmentBase, kSegmentStart, kLinearBase, kLinearStart };

struct HexRecord {
  int type;
  std::uint32_t offset;
  std::string data;
};

std::uint32_t big_endian(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<std::uint8_t>(byte);
  return value;
}

HexRecord parse_record(std::string_view line, int number) {
  constexpr std::size_t kOverhead = 5;  // length, offset, type and checksum
  if (line.front() != ':') refuse("line {} does not begin with a colon", number);
  std::string bytes;
  std::uint8_t sum = 0;
  for (std::size_t at = 1; at + 1 < line.size(); at += 2) {
    std::uint8_t byte = 0;
    const char* digits = line.data() + at;
    if (std::from_chars(digits, digits + 2, byte, 16).ptr != digits + 2) refuse("line {} is not hexadecimal", number);
    bytes += static_cast<char>(byte);
    sum = static_cast<std::uint8_t>(sum + byte);
  }
  if (line.size() % 2 == 0 || bytes.size() != big_endian(bytes.substr(0, 1)) + kOverhead) {
    refuse("line {} is truncated, or longer than it says", number);
  }
  if (sum != 0) refuse("line {} has a wrong checksum", number);
  return {bytes[3], big_endian(bytes.substr(1, 2)), bytes.substr(4, bytes.size() - kOverhead)};
}

}  // namespace

void read_hex(std::string_view file, Firmware& firmware) {
  std::uint32_t base = 0;
  int number = 0;
  for (const std::string_view line : split(file, '\n')) {
    ++number;
    if (line.empty()) continue;
    const HexRecord record = parse_record(line, number);
    switch (record.type) {
      case kData: firmware.add(base + record.offset, record.data); break;
      case kEndOfFile: return;
      case kSegmentBase:
      case kLinearBase:
        if (record.data.size() != 2) refuse("line {}: an address record holds two bytes", number);
        base = big_endian(record.data) << (record.type == kSegmentBase ? 4 : 16);
        break;
      case kSegmentStart:
      case kLinearStart: break;  // an AVR starts at its reset vector
      default: refuse("line {} has a record type that Intel HEX lacks", number);
    }
  }
  refuse("the HEX file is truncated: it has no end record");
}

}  // namespace vfdsim::avr
