// WebAssembly is built without libdw.
#include "sim/mcu/debug/dwarf.h"

namespace vfdsim {

std::vector<CodeRange> read_dwarf(std::string_view /*elf*/, const FileOwner& /*owner*/) { return {}; }

bool can_read_dwarf() { return false; }

}  // namespace vfdsim
