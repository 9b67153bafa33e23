#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

namespace vfdsim::host {

/// The functions and calls of a program that was built for this computer, and linked with --emit-relocs.
struct Executable {
  /// Anything but such a file gives none.
  explicit Executable(std::string_view elf);

  struct Call {
    std::uint64_t return_address;
    std::uint64_t caller;  // its start
    std::uint64_t callee;  // its start, or 0 if it lies in a shared library
  };

  std::map<std::uint64_t, std::string> functions;  // each one's symbol, by its start
  std::vector<Call> calls;                         // in the order of their addresses
};

/// "print" for the symbol of Print::print(char const*).
std::string plain_name(const std::string& symbol);

}  // namespace vfdsim::host
