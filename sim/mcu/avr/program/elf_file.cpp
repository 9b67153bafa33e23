#include <elf.h>

#include <algorithm>
#include <bit>
#include <cstring>

#include "sim/base/error.h"
#include "sim/mcu/avr/program/firmware.h"

namespace vfdsim::avr {
namespace {

static_assert(std::endian::native == std::endian::little, "an AVR's ELF structures are copied as they are");

std::string_view part_of(std::string_view file, std::uint64_t offset, std::uint64_t size, std::string_view what) {
  if (offset + size > file.size()) refuse("the ELF file is truncated or damaged: it ends within {}", what);
  return file.substr(offset, size);
}

template <typename T>
T struct_at(std::string_view file, std::uint64_t offset, std::string_view what) {
  T value;
  std::memcpy(&value, part_of(file, offset, sizeof(T), what).data(), sizeof(T));
  return value;
}

std::string_view string_at(std::string_view table, std::uint64_t offset) {
  const std::string_view rest = table.substr(std::min<std::uint64_t>(offset, table.size()));
  return rest.substr(0, rest.find('\0'));
}

std::string machine_name(int machine) {
  switch (machine) {
    case EM_386:
    case EM_X86_64: return "x86";
    case EM_ARM:
    case EM_AARCH64: return "ARM";
    case EM_XTENSA: return "Xtensa";
    case EM_RISCV: return "RISC-V";
    default: return fmt::format("machine type {}", machine);
  }
}

void read_segments(std::string_view file, const Elf32_Ehdr& header, Firmware& firmware) {
  constexpr std::uint32_t kRamPage = 0x80;
  for (std::uint64_t number = 0; number < header.e_phnum; ++number) {
    const auto segment = struct_at<Elf32_Phdr>(file, header.e_phoff + number * header.e_phentsize, "its segment table");
    if (segment.p_type != PT_LOAD) continue;
    // The physical address of .data is in flash, from where the start-up code copies it.
    firmware.add(segment.p_paddr, part_of(file, segment.p_offset, segment.p_filesz, "the program"));
    if (segment.p_vaddr >> 16 == kRamPage && segment.p_memsz > 0) {
      firmware.variables_end = std::max(firmware.variables_end, (segment.p_vaddr & 0xFFFF) + segment.p_memsz);
    }
  }
}

void read_symbols(std::string_view symbols, std::string_view names, Firmware& firmware) {
  for (std::size_t at = 0; at + sizeof(Elf32_Sym) <= symbols.size(); at += sizeof(Elf32_Sym)) {
    const auto symbol = struct_at<Elf32_Sym>(symbols, at, "its symbols");
    const std::string_view name = string_at(names, symbol.st_name);
    if (name.starts_with("digital_pin_to_bit_mask_PGM")) firmware.pin_tables.masks = symbol.st_value;
    if (name.starts_with("digital_pin_to_port_PGM")) {
      firmware.pin_tables.ports = symbol.st_value;
      firmware.pin_tables.size = symbol.st_size;
    }
    if (ELF32_ST_TYPE(symbol.st_info) == STT_FUNC && symbol.st_size > 0)
      firmware.functions[symbol.st_value] = {std::string(name), symbol.st_size};
  }
}

/// avr-libc's note: its header, six words of memory sizes, a table of offsets that begins with its length, strings.
std::string read_device_name(std::string_view note) {
  constexpr std::uint64_t kOffsetTable = 16 + 6 * 4;
  const auto length = struct_at<std::uint32_t>(note, kOffsetTable, "its device note");
  const auto name = struct_at<std::uint32_t>(note, kOffsetTable + 4, "its device note");
  return std::string(string_at(note, kOffsetTable + length + name));
}

void read_sections(std::string_view file, const Elf32_Ehdr& header, Firmware& firmware, const FileOwner& owner) {
  const auto section = [&](std::uint64_t number) {
    return struct_at<Elf32_Shdr>(file, header.e_shoff + number * header.e_shentsize, "its section table");
  };
  const auto content = [&](const Elf32_Shdr& of) { return part_of(file, of.sh_offset, of.sh_size, "a section"); };
  for (int number = 0; number < header.e_shnum; ++number) {
    const Elf32_Shdr found = section(number);
    if (found.sh_type == SHT_SYMTAB) read_symbols(content(found), content(section(found.sh_link)), firmware);
    const std::string_view name = string_at(content(section(header.e_shstrndx)), found.sh_name);
    if (name == ".note.gnu.avr.deviceinfo") firmware.mcu = read_device_name(content(found));
    if (name == ".debug_line") firmware.has_unread_lines = !can_read_dwarf();
    if (name == ".stab") firmware.lines.read_stabs(content(found), content(section(found.sh_link)), owner);
  }
}

}  // namespace

void read_elf(std::string_view file, Firmware& firmware, const FileOwner& owner) {
  const auto header = struct_at<Elf32_Ehdr>(file, 0, "its header");
  if (header.e_machine != EM_AVR) {
    refuse("it is built for {}, not for an AVR; {}", machine_name(header.e_machine), kOtherMcuAdvice);
  }
  if (header.e_type != ET_EXEC) refuse("it is an object file or a library; give the linked program");
  read_segments(file, header, firmware);
  read_sections(file, header, firmware, owner);
  firmware.lines.add(read_dwarf(file, owner));
}

}  // namespace vfdsim::avr
