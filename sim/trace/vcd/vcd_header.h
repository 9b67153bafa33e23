// The declarations of a VCD.
#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "sim/trace/io/exact_time.h"
#include "sim/trace/reader.h"
#include "sim/trace/vcd/vcd_tokens.h"

namespace vfdsim {

/// Numbers the identifier codes from 0.
class VcdCodes {
 public:
  static constexpr std::uint32_t kUnknown = ~0U;

  VcdCodes() { single_letters_.fill(kUnknown); }

  std::uint32_t add(std::string_view code);
  std::uint32_t find(std::string_view code) const {
    if (code.size() == 1) return single_letters_[static_cast<unsigned char>(code.front())];
    const auto found = all_.find(code);
    return found == all_.end() ? kUnknown : found->second;
  }
  /// Whether `code` is the start of a longer one, and so may have been cut off.
  bool begins_another(std::string_view code) const;
  template <typename Visit>
  void for_each(Visit visit) const {
    for (const auto& [code, number] : all_) visit(code, number);
  }
  std::size_t size() const { return all_.size(); }

 private:
  struct Hash {
    using is_transparent = void;
    std::size_t operator()(std::string_view code) const {
      std::size_t hash = 0;
      for (const char letter : code) hash = hash * 131 + static_cast<unsigned char>(letter);
      return hash;
    }
  };

  std::array<std::uint32_t, 256> single_letters_{};
  std::unordered_map<std::string, std::uint32_t, Hash, std::equal_to<>> all_;
};

struct VcdHeader {
  std::vector<Channel> channels;  // without reals, strings and events, which have no level
  std::vector<std::uint32_t> code_of_channel;
  VcdCodes codes;
  std::optional<Femtoseconds> tick;
  std::string version;
  std::optional<std::int64_t> sample_rate;
};

/// Reads up to and including `$enddefinitions`.
VcdHeader read_vcd_header(VcdTokens& tokens);

}  // namespace vfdsim
