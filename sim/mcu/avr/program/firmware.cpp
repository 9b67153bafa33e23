#include "sim/mcu/avr/program/firmware.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <memory>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/mcu/debug/symbols.h"

namespace vfdsim::avr {
namespace {

std::string read_whole_file(const std::string& path) {
  constexpr std::size_t kLargestFile = std::size_t{64} << 20;
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> opened(path == "-" ? nullptr : std::fopen(path.c_str(), "rb"),
                                                               std::fclose);
  std::FILE* file = path == "-" ? stdin : opened.get();
  if (file == nullptr) refuse("cannot open it: {}", std::strerror(errno));
  std::string content;
  std::array<char, 65536> chunk{};
  while (const std::size_t count = std::fread(chunk.data(), 1, chunk.size(), file)) {
    content.append(chunk.data(), count);
    if (content.size() > kLargestFile) refuse("it is larger than 64 MiB, so it is no AVR program");
  }
  if (std::ferror(file) != 0) refuse("cannot read it: {}", std::strerror(errno));
  return content;
}

/// ASCII as editors and shells save it: after a byte order mark, as UTF-16, or with lines that end in CR.
std::string plain_text(std::string text) {
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) std::erase(text.erase(0, 2), '\0');
  if (text.starts_with("\xEF\xBB\xBF")) text.erase(0, 3);
  if (text.find('\n') == std::string::npos) std::ranges::replace(text, '\r', '\n');
  return text;
}

/// An 8051 begins with LJMP, 02H, to somewhere in the program. An AVR that began with 02H would have RJMP in the next
/// byte, or an instruction that reads as an address far beyond the program.
bool begins_as_an_8051(const Firmware& firmware, std::string_view start) {
  constexpr char kLongJump = 0x02;
  constexpr unsigned kRelativeJump = 0xC;
  if (start.size() < 3 || start[0] != kLongJump || static_cast<std::uint8_t>(start[1]) >> 4 == kRelativeJump)
    return false;
  const std::uint32_t target = static_cast<std::uint8_t>(start[1]) << 8 | static_cast<std::uint8_t>(start[2]);
  return std::ranges::any_of(
      firmware.flash, [target](const Firmware::Block& block) { return target - block.address < block.bytes.size(); });
}

/// A HEX file does not say what it is for, but other MCUs have their flash elsewhere or begin it otherwise.
void refuse_other_mcus(const Firmware& firmware) {
  constexpr std::uint32_t kBeyondAnyAvr = 0x400000;
  constexpr std::uint32_t kFlashOfAnStm8 = 0x8000;
  for (const auto& [address, bytes] : firmware.flash) {
    if (address >= kBeyondAnyAvr) {
      refuse("it is not AVR code: it lies at 0x{:08X}{}; {}", address,
             address >> 24 == 0x08 ? ", as an STM32's does" : "", kOtherMcuAdvice);
    }
    if (address == 0 && begins_as_an_8051(firmware, bytes))
      refuse("it does not look like AVR code: it begins as an 8051's does; {}", kOtherMcuAdvice);
    // An STM8's vectors each begin with 82H, and its flash at 8000H.
    if (&bytes == &firmware.flash.front().bytes && address == kFlashOfAnStm8 && bytes.starts_with("\x82"))
      refuse("it does not look like AVR code: it begins as an STM8's does; {}", kOtherMcuAdvice);
    // A Cortex-M's first words are its stack's top, in RAM at 0x20000000, and an odd address in flash.
    if (address == 0 && bytes.size() >= 8 && bytes[3] == 0x20 && bytes[0] % 4 == 0 && bytes[4] % 2 != 0 &&
        bytes[7] == 0 && static_cast<std::uint8_t>(bytes[2]) < 0x10) {
      refuse("it is not AVR code: it begins as an ARM's does; {}", kOtherMcuAdvice);
    }
  }
}

}  // namespace

void Firmware::add(std::uint32_t address, std::string_view bytes) {
  constexpr std::uint32_t kRam = 0x800000;
  constexpr std::uint32_t kEeprom = 0x810000;
  constexpr std::uint32_t kFuses = 0x820000;
  constexpr std::uint32_t kEndOfSpace = 0x860000;
  if (bytes.empty()) return;
  if (address < kRam || address >= kEndOfSpace) {
    flash.push_back({address, std::string(bytes)});
  } else if (address >= kEeprom && address < kFuses) {
    eeprom.push_back({address - kEeprom, std::string(bytes)});
  }
}

std::vector<std::uint16_t> Firmware::flash_words(std::uint32_t count) const {
  std::vector<std::uint16_t> words(count, 0xFFFF);
  for (const Block& block : flash) {
    for (std::uint32_t at = block.address; const char byte : block.bytes) {
      const int shift = at % 2 == 0 ? 0 : 8;
      std::uint16_t& word = words[at++ / 2];
      word = static_cast<std::uint16_t>((word & ~(0xFF << shift)) | static_cast<std::uint8_t>(byte) << shift);
    }
  }
  return words;
}

const Firmware::Function* Firmware::function_at(std::uint32_t address) const {
  const auto next = functions.upper_bound(address);
  if (next == functions.begin()) return nullptr;
  const auto& [start, function] = *std::prev(next);
  return address - start < function.size ? &function : nullptr;
}

std::string Firmware::locate(std::uint32_t address) const {
  const Function* function = function_at(address);
  return fmt::format("0x{:04X}{}", address,
                     function == nullptr ? "" : " (in " + printable(demangled(function->name)) + ")");
}

Firmware parse_firmware(std::string_view file, const FileOwner& owner) {
  Firmware firmware;
  if (file.empty()) refuse("the file is empty");
  if (file.starts_with("\177ELF")) {
    read_elf(file, firmware, owner);
  } else if (const std::string text = plain_text(std::string(file)); trim(text).starts_with(':')) {
    read_hex(text, firmware);
    refuse_other_mcus(firmware);
  } else {
    refuse("it is neither an ELF file nor Intel HEX; give the compiled program");
  }
  if (firmware.flash.empty()) refuse("it holds no program");
  return firmware;
}

Firmware load_firmware(const std::string& path, const FileOwner& owner) try {
  Firmware firmware = parse_firmware(read_whole_file(path), owner);
  firmware.path = input_name(path);
  return firmware;
} catch (const InputError& error) {
  refuse("{}: {}", input_name(path), error.what());
}

}  // namespace vfdsim::avr
