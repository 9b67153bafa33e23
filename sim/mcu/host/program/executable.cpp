#include "sim/mcu/host/program/executable.h"

#include <elf.h>

#include <algorithm>
#include <cstring>

#include "sim/mcu/debug/symbols.h"

namespace vfdsim::host {
namespace {

/// Nothing if the table lies beyond the file's end.
template <typename Entry>
std::vector<Entry> table_at(std::string_view elf, std::uint64_t offset, std::uint64_t bytes) {
  if (offset > elf.size() || bytes > elf.size() - offset || bytes < sizeof(Entry)) return {};
  std::vector<Entry> entries(bytes / sizeof(Entry));
  std::memcpy(entries.data(), elf.data() + offset, entries.size() * sizeof(Entry));
  return entries;
}

bool is_call_relocation(unsigned machine, std::uint64_t type) {
  return machine == EM_X86_64 ? type == R_X86_64_PLT32 || type == R_X86_64_PC32 : type == R_AARCH64_CALL26;
}

}  // namespace

Executable::Executable(std::string_view elf) {
  constexpr std::uint64_t kBytesToReturnAddress = 4;
  const auto headers = table_at<Elf64_Ehdr>(elf, 0, sizeof(Elf64_Ehdr));
  if (headers.empty() || headers.front().e_ident[EI_CLASS] != ELFCLASS64) return;
  const Elf64_Ehdr& header = headers.front();
  const auto sections = table_at<Elf64_Shdr>(elf, header.e_shoff, header.e_shnum * sizeof(Elf64_Shdr));
  const auto table = std::ranges::find(sections, Elf64_Word{SHT_SYMTAB}, &Elf64_Shdr::sh_type);
  if (table == sections.end()) return;
  const auto symbols = table_at<Elf64_Sym>(elf, table->sh_offset, table->sh_size);
  for (const Elf64_Sym& symbol : symbols) {
    if (ELF64_ST_TYPE(symbol.st_info) == STT_FUNC && symbol.st_shndx != SHN_UNDEF)
      functions[symbol.st_value] = &elf.at(sections.at(table->sh_link).sh_offset + symbol.st_name);
  }
  for (const Elf64_Shdr& section : sections) {
    if (section.sh_type != SHT_RELA || (section.sh_flags & SHF_ALLOC) != 0 ||
        (sections.at(section.sh_info).sh_flags & SHF_EXECINSTR) == 0)
      continue;
    for (const Elf64_Rela& relocation : table_at<Elf64_Rela>(elf, section.sh_offset, section.sh_size)) {
      const auto next = functions.upper_bound(relocation.r_offset);
      if (next == functions.begin() || !is_call_relocation(header.e_machine, ELF64_R_TYPE(relocation.r_info))) continue;
      const Elf64_Sym& symbol = symbols.at(ELF64_R_SYM(relocation.r_info));
      const std::uint64_t target =
          symbol.st_value + relocation.r_addend + (header.e_machine == EM_X86_64 ? kBytesToReturnAddress : 0);
      const bool is_shared = symbol.st_shndx == SHN_UNDEF && ELF64_ST_TYPE(symbol.st_info) == STT_FUNC;
      if (is_shared || functions.contains(target))
        calls.push_back({relocation.r_offset + kBytesToReturnAddress, std::prev(next)->first, is_shared ? 0 : target});
    }
  }
  std::ranges::sort(calls, {}, &Call::return_address);
}

std::string plain_name(const std::string& symbol) {
  std::string name = demangled(symbol);
  name.erase(std::min(name.find_first_of("(<["), name.size()));
  return name.substr(name.find_last_of(": ") + 1);
}

}  // namespace vfdsim::host
