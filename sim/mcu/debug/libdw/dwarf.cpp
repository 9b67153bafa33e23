#include <dwarf.h>
#include <elfutils/libdw.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <memory>

#include "sim/mcu/debug/dwarf.h"

namespace vfdsim {
namespace {

using AddressRanges = std::vector<std::pair<Dwarf_Addr, Dwarf_Addr>>;

/// Code that the linker has dropped is said to lie at 0.
AddressRanges ranges_of(Dwarf_Die& entry) {
  AddressRanges ranges;
  Dwarf_Addr base = 0;
  Dwarf_Addr start = 0;
  Dwarf_Addr end = 0;
  const auto read_range = [&](std::ptrdiff_t offset) { return dwarf_ranges(&entry, offset, &base, &start, &end); };
  for (std::ptrdiff_t next = read_range(0); next > 0; next = read_range(next)) {
    if (start != 0) ranges.emplace_back(start, end);
  }
  return ranges;
}

Dwarf_Word number_in(Dwarf_Die& entry, unsigned name) {
  Dwarf_Attribute attribute;
  Dwarf_Word number = 0;
  return dwarf_formudata(dwarf_attr(&entry, name, &attribute), &number) == 0 ? number : 0;
}

/// Reads one compilation unit.
class UnitReader {
 public:
  UnitReader(std::vector<CodeRange>& code, const FileOwner& owner, Dwarf_Die& unit)
      : code_(code), owner_(owner), unit_(unit) {
    Dwarf_Attribute attribute;
    if (const char* folder = dwarf_formstring(dwarf_attr(&unit, DW_AT_comp_dir, &attribute))) folder_ = folder;
  }

  void read() {
    if (dwarf_getsrcfiles(&unit_, &files_, nullptr) != 0) return;
    read_inlined_calls(unit_, 0);
    read_rows();
  }

 private:
  const std::string& users_name(const char* file) {
    const auto [known, is_new] = names_.try_emplace(file);
    if (is_new && file != nullptr) known->second = owner_((folder_ / file).lexically_normal());
    return known->second;
  }

  /// The outer calls come first, so that the inner ones go inside them.
  void read_inlined_calls(Dwarf_Die& parent, int depth) {
    constexpr int kDeepest = 200;
    Dwarf_Die entry;
    if (depth == kDeepest || dwarf_child(&parent, &entry) != 0) return;
    do {
      if (dwarf_tag(&entry) == DW_TAG_inlined_subroutine) {
        const std::string& file =
            users_name(dwarf_filesrc(files_, number_in(entry, DW_AT_call_file), nullptr, nullptr));
        const auto line = static_cast<int>(number_in(entry, DW_AT_call_line));
        const char* name = dwarf_diename(&entry);
        for (const auto& [start, end] : ranges_of(entry))
          code_.push_back({start, end, {file, line}, name != nullptr ? name : "?"});
      }
      if (dwarf_tag(&entry) != DW_TAG_subprogram || dwarf_hasattr(&entry, DW_AT_low_pc) == 0 ||
          !ranges_of(entry).empty()) {
        read_inlined_calls(entry, depth + 1);
      }
    } while (dwarf_siblingof(&entry, &entry) == 0);
  }

  void read_rows() {
    Dwarf_Lines* rows = nullptr;
    std::size_t count = 0;
    if (dwarf_getsrclines(&unit_, &rows, &count) != 0) return;
    const AddressRanges ranges = ranges_of(unit_);
    for (std::size_t at = 0; at + 1 < count; ++at) {
      Dwarf_Line* row = dwarf_onesrcline(rows, at);
      Dwarf_Addr start = 0;
      Dwarf_Addr end = 0;
      int line = 0;
      bool ends_sequence = false;
      dwarf_lineaddr(row, &start);
      dwarf_lineaddr(dwarf_onesrcline(rows, at + 1), &end);
      dwarf_lineno(row, &line);
      dwarf_lineendsequence(row, &ends_sequence);
      const auto holds_row = [start](const auto& range) { return range.first <= start && start < range.second; };
      if (ends_sequence || (!ranges.empty() && std::ranges::none_of(ranges, holds_row))) continue;
      const std::string& file = users_name(dwarf_linesrc(row, nullptr, nullptr));
      if (!file.empty() && start < end) code_.push_back({start, end, {file, line}});
    }
  }

  std::vector<CodeRange>& code_;
  const FileOwner& owner_;
  Dwarf_Die& unit_;
  std::filesystem::path folder_;
  Dwarf_Files* files_ = nullptr;
  std::map<const char*, std::string> names_;
};

}  // namespace

std::vector<CodeRange> read_dwarf(std::string_view elf, const FileOwner& owner) {
  std::vector<CodeRange> code;
  std::string writable(elf);
  elf_version(EV_CURRENT);
  const std::unique_ptr<Elf, int (*)(Elf*)> file(elf_memory(writable.data(), writable.size()), elf_end);
  if (!file) return code;
  const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(dwarf_begin_elf(file.get(), DWARF_C_READ, nullptr), dwarf_end);
  if (!dwarf) return code;
  Dwarf_Die unit;
  for (Dwarf_CU* at = nullptr; dwarf_get_units(dwarf.get(), at, &at, nullptr, nullptr, &unit, nullptr) == 0;) {
    if (unit.addr != nullptr) UnitReader(code, owner, unit).read();
  }
  return code;
}

bool can_read_dwarf() { return true; }

}  // namespace vfdsim
