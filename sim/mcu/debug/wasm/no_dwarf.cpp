// In place of dwarf_lines.cpp in WebAssembly, which is built without libdw.
#include "sim/mcu/avr/program/line_table.h"

namespace vfdsim::avr {

void LineTable::read_dwarf(std::string_view /*elf*/, const Owner& /*owner*/) {}

bool LineTable::can_read_dwarf() { return false; }

}  // namespace vfdsim::avr
