// Arithmetic and its effect on SREG.
#pragma once

#include <cstdint>

namespace vfdsim::avr {

inline constexpr unsigned kSreg = 0x5F;

enum SregFlag : std::uint8_t {
  kCarry = 0x01,
  kZero = 0x02,
  kNegative = 0x04,
  kOverflow = 0x08,
  kSign = 0x10,
  kHalfCarry = 0x20,
  kTransfer = 0x40,
  kInterruptsOn = 0x80,
};

class Alu {
 public:
  explicit Alu(std::uint8_t& sreg) : sreg_(sreg) {}

  std::uint8_t add(unsigned a, unsigned b, unsigned carry) {
    const unsigned sum = a + b + carry;
    return arithmetic(sum, (a ^ sum) & (b ^ sum), a ^ b ^ sum);
  }
  std::uint8_t subtract(unsigned a, unsigned b, unsigned borrow = 0) {
    const unsigned difference = a - b - borrow;
    return arithmetic(difference, (a ^ b) & (a ^ difference), a ^ b ^ difference);
  }
  /// Z stays set only if it was set already, so that it holds for a whole multi-byte number.
  std::uint8_t subtract_with_carry(unsigned a, unsigned b) {
    const unsigned before = sreg_;
    const std::uint8_t result = subtract(a, b, before & kCarry);
    sreg_ &= static_cast<std::uint8_t>(before | ~kZero);
    return result;
  }
  /// The result of AND, OR, EOR, INC or DEC.
  std::uint8_t logic(unsigned result, bool overflows = false) {
    set(kSigned, signed_flags(result & 0xFF, result >> 7 & 1, overflows));
    return static_cast<std::uint8_t>(result);
  }
  std::uint8_t complement(unsigned a) {
    sreg_ |= kCarry;
    return logic(~a);
  }
  std::uint8_t shift_right(unsigned a, unsigned top_bit) {
    const unsigned result = a >> 1 | top_bit << 7;
    set(kSigned | kCarry, signed_flags(result, top_bit, top_bit ^ (a & 1)) | (a & 1));
    return static_cast<std::uint8_t>(result);
  }
  /// ADIW, or SBIW with a negative `b`.
  unsigned add_to_word(unsigned a, int b) {
    const unsigned sum = a + b;
    const unsigned overflows = (b < 0 ? a & ~sum : ~a & sum) >> 15 & 1;
    set(kSigned | kCarry, signed_flags(sum & 0xFFFF, sum >> 15 & 1, overflows) | (sum >> 16 & 1));
    return sum;
  }
  /// `shift` is 1 for the fractional kinds.
  unsigned multiply(int a, int b, int shift) {
    const auto product = static_cast<unsigned>(a * b);
    const unsigned result = product << shift & 0xFFFF;
    set(kZero | kCarry, (result == 0 ? kZero : 0) | (product >> 15 & 1));
    return result;
  }
  void set(unsigned mask, unsigned flags) { sreg_ = static_cast<std::uint8_t>((sreg_ & ~mask) | flags); }

 private:
  static constexpr unsigned kSigned = kZero | kNegative | kOverflow | kSign;

  static unsigned signed_flags(unsigned result, unsigned negative, unsigned overflows) {
    return (result == 0 ? kZero : 0) | negative * kNegative | overflows * kOverflow | (negative ^ overflows) * kSign;
  }
  std::uint8_t arithmetic(unsigned result, unsigned overflows, unsigned carries) {
    set(kSigned | kCarry | kHalfCarry,
        signed_flags(result & 0xFF, result >> 7 & 1, overflows >> 7 & 1) | (result >> 8 & 1) | (carries & 0x10) << 1);
    return static_cast<std::uint8_t>(result);
  }

  std::uint8_t& sreg_;
};

}  // namespace vfdsim::avr
