#pragma once

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "sim/trace/io/input.h"

namespace vfdsim {

/// A bit for each of the 64 bytes at `at` that may end a cell: the separator, a quote, or any but printable ASCII.
/// Finding all the ends first lets the processor parse a row's cells in parallel.
inline std::uint64_t find_cell_ends(const char* at, char separator) {
  std::uint64_t ends = 0;
#ifdef __SSE2__
  for (int first = 0; first < 64; first += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(at + first));
    const __m128i marks =
        _mm_or_si128(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(separator)), _mm_cmpeq_epi8(bytes, _mm_set1_epi8('"')));
    ends |=
        static_cast<std::uint64_t>(_mm_movemask_epi8(_mm_or_si128(marks, _mm_cmplt_epi8(bytes, _mm_set1_epi8(' ')))))
        << first;
  }
#else
  for (int place = 0; place < 64; ++place) {
    if (at[place] == separator || at[place] == '"' || static_cast<signed char>(at[place]) < ' ')
      ends |= std::uint64_t{1} << place;
  }
#endif
  return ends;
}

/// Values by their cell's text. A scope's converter has only a few hundred, so looking one up beats parsing it.
class CellCache {
 public:
  static constexpr std::size_t kLongest = 16;

  /// kLongest bytes must be readable at `at`. For a new text it calls `parse`, and returns false if that does.
  template <typename Parse>
  bool look_up(const char* at, std::size_t size, float& value, Parse parse) {
    if (size > kLongest) return parse(value);
    const char* const mask = kMasks.data() + kLongest - size;
    const std::uint64_t first = load_little_endian(at) & load_little_endian(mask);
    const std::uint64_t second = load_little_endian(at + 8) & load_little_endian(mask + 8);
    Entry& entry = entries_[((first + 31 * second) * 0x9E37'79B9'7F4A'7C15) >> (64 - kPlaceBits)];
    if (((entry.first ^ first) | (entry.second ^ second)) != 0) [[unlikely]] {
      if (!parse(entry.value)) return false;
      entry.first = first;
      entry.second = second;
    }
    value = entry.value;
    return true;
  }

 private:
  static constexpr int kPlaceBits = 12;
  static constexpr auto kMasks = [] {
    std::array<char, 2 * kLongest> masks{};
    std::fill_n(masks.begin(), kLongest, '\xff');
    return masks;
  }();

  struct Entry {
    std::uint64_t first = 0;
    float value = 0;
    std::uint64_t second = 1;  // so that an unused entry matches no cell
  };

  std::vector<Entry> entries_ = std::vector<Entry>(1 << kPlaceBits);
};

}  // namespace vfdsim
