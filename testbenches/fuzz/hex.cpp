// An Intel HEX file, as it is and with its checksums mended, so that mutations reach what lies behind them.
#include <fmt/core.h>

#include <charconv>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/mcu/avr/program/firmware.h"
#include "testbenches/fuzz/exercise.h"

namespace {

std::string with_checksums(std::string_view text) {
  std::string mended;
  for (const std::string_view line : vfdsim::split(text, '\n')) {
    std::uint8_t checksum = 0;
    std::size_t at = 1;
    for (; at + 2 < line.size(); at += 2) {
      std::uint8_t byte = 0;
      std::from_chars(&line[at], &line[at + 2], byte, 16);
      checksum -= byte;
    }
    mended += fmt::format("{}{:02X}\n", line.substr(0, at), checksum);
  }
  return mended;
}

void read(std::string_view file) try {
  vfdsim::avr::parse_firmware(file, vfdsim::avr::unless_system_file);
} catch (const vfdsim::InputError&) {
  return;
}

}  // namespace

void vfdsim::fuzz::run_one(std::string_view input) {
  read(input);
  read(with_checksums(input));
}
