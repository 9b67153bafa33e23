#include "sim/mcu/avr/avr_program.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/units.h"
#include "sim/mcu/avr/flow/call_graph_reader.h"
#include "sim/mcu/avr/mcu.h"

namespace vfdsim::avr {
namespace {

std::uint64_t end_of(const std::vector<Firmware::Block>& blocks) {
  std::uint64_t end = 0;
  for (const Firmware::Block& block : blocks) end = std::max<std::uint64_t>(end, block.address + block.bytes.size());
  return end;
}

Pinout make_pinout(const McuType& type, const ArduinoBoard* board) {
  const ArduinoBoard* numbering = board != nullptr ? board : find_arduino(type.spec->board);
  const std::vector<McuPin> pins = type.pins();
  Pinout pinout{.mcu = type.name};
  for (const McuPin& pin : pins) {
    const std::string on_board = board != nullptr ? board->name_of(pin) : "";
    pinout.names.push_back(on_board.empty() ? pin.name() : on_board);
    pinout.listing += (pinout.listing.empty() ? "" : " ") + pin.name();
  }
  if (numbering != nullptr) pinout.listing += fmt::format(", and the {}'s {}", numbering->name, numbering->listing());
  pinout.find = [type, pins, numbering](std::string_view name) -> std::optional<int> {
    std::optional<McuPin> pin = type.find_pin(name);
    if (!pin && numbering != nullptr) pin = numbering->find_pin(name);
    if (!pin) return {};
    return static_cast<int>(std::ranges::find(pins, *pin) - pins.begin());
  };
  return pinout;
}

}  // namespace

AvrProgram::AvrProgram(Firmware firmware, McuType type, std::int64_t hertz, const ArduinoBoard* board, Dialect dialect)
    : firmware_(std::move(firmware)),
      type_(std::move(type)),
      map_(register_map(type_)),
      hertz_(hertz),
      is_arduino_(board != nullptr),
      pinout_(make_pinout(type_, board)),
      dialect_(dialect) {
  // A Nano's A6 and A7 are only analog, but sketches make them inputs all the same.
  if (board != nullptr && board->name == "nano" && firmware_.pin_tables.size > 0) firmware_.pin_tables.size += 2;
  require_room();
  if (std::ranges::count(firmware_.flash, 0U, &Firmware::Block::address) == 0) {
    refuse("{}: it has nothing at the reset vector, address 0; a boot loader alone cannot be run", firmware_.path);
  }
  graph_ = read_call_graph(firmware_, map_.cpu);
}

void AvrProgram::require_room() const {
  const auto require = [this](std::string_view memory, std::uint64_t needed, std::uint64_t size) {
    if (needed <= size) return;
    refuse("{}: too large for the {}: it needs {} bytes of {}, and there are {}", firmware_.path, type_.name, needed,
           memory, size);
  };
  const std::uint32_t ram_start = map_.cpu.ram_start;
  require("flash", end_of(firmware_.flash), 2 * map_.cpu.flash_words);
  require("EEPROM", end_of(firmware_.eeprom), map_.eeprom.size);
  require("RAM", std::max(firmware_.variables_end, ram_start) - ram_start, map_.cpu.ram_end + 1 - ram_start);
}

std::string AvrProgram::description() const { return fmt::format("{} at {}", type_.name, format_frequency(hertz_)); }

std::unique_ptr<RunningMcu> AvrProgram::start(Surroundings& surroundings) {
  return std::make_unique<Mcu>(type_, map_, firmware_, graph_, sites_, hertz_, is_arduino_, surroundings);
}

}  // namespace vfdsim::avr
