// An AVR's ELF file, with its symbols and source lines. `run` builds the seeds.
#include "sim/base/error.h"
#include "sim/mcu/avr/program/firmware.h"
#include "testbenches/fuzz/exercise.h"

void vfdsim::fuzz::run_one(std::string_view input) try {
  const avr::Firmware firmware = avr::parse_firmware(input, avr::unless_system_file);
  for (const auto& [address, function] : firmware.functions) {
    firmware.locate(address);
    firmware.lines.lines(firmware.lines.number_at(address / 2));
  }
} catch (const InputError&) {
  return;
}
