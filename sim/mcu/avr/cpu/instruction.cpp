// Encodings and cycles are those of the AVR Instruction Set Manual, for the AVRe and AVRe+ CPUs.
#include "sim/mcu/avr/cpu/instruction.h"

#include <array>

namespace vfdsim::avr {
namespace {

constexpr unsigned kX = 26;
constexpr unsigned kY = 28;
constexpr unsigned kZ = 30;
constexpr unsigned kFirstIo = 0x20;

Instruction make(Op op, unsigned d = 0, unsigned r = 0, std::uint32_t k = 0, unsigned cycles = 1, unsigned words = 1) {
  const auto byte = [](unsigned value) { return static_cast<std::uint8_t>(value); };
  return {op, byte(d), byte(r), byte(words), byte(cycles), k};
}

class Decoder {
 public:
  Decoder(std::span<const std::uint16_t> flash, std::uint32_t address, const CpuTraits& traits)
      : traits_(traits),
        address_(address),
        code_(flash[address]),
        next_(flash[(address + 1) % flash.size()]),
        d_(bits(4, 5)) {}

  Instruction decode() const {
    constexpr std::array kOnRegisters{Op::kBad, Op::kCpc, Op::kSbc, Op::kAdd, Op::kCpse, Op::kCp,
                                      Op::kSub, Op::kAdc, Op::kAnd, Op::kEor, Op::kOr,   Op::kMov};
    constexpr std::array kOnConstants{Op::kCpi, Op::kSbci, Op::kSubi, Op::kOri, Op::kAndi};
    const unsigned constant = bits(8, 4) << 4 | bits(0, 4);
    if (code_ < 0x0400) return first_page();
    if (code_ < 0x3000) return make(kOnRegisters[bits(10, 4)], d_, second_register());
    if (code_ < 0x8000) return make(kOnConstants[bits(12, 4) - 3], d_ | 16, 0, constant);
    switch (bits(12, 4)) {
      case 0x9: return ninth_page();
      case 0xB:
        return make(bits(11, 1) != 0 ? Op::kStore : Op::kLoad, d_, 0, kFirstIo + (bits(9, 2) << 4 | bits(0, 4)));
      case 0xC: return make(bits(0, 12) == 0xFFF ? Op::kJumpToItself : Op::kJump, 0, 0, relative(0, 12), 2);
      case 0xD: return make(bits(0, 12) == 0 ? Op::kReserveStack : Op::kCall, 0, 0, relative(0, 12), with_pc(1));
      case 0xE: return make(Op::kLdi, d_ | 16, 0, constant);
      case 0xF: return on_bits();
      default:
        return make(bits(9, 1) != 0 ? Op::kStd : Op::kLdd, d_, bits(3, 1) != 0 ? kY : kZ,
                    bits(13, 1) << 5 | bits(10, 2) << 3 | bits(0, 3), 2);
    }
  }

 private:
  unsigned bits(int lowest, int count) const { return code_ >> lowest & ((1U << count) - 1); }
  unsigned second_register() const { return bits(9, 1) << 4 | bits(0, 4); }
  /// Each byte of a return address takes a cycle.
  unsigned with_pc(int cycles) const { return cycles + traits_.pc_bytes; }
  /// A relative jump's target wraps round the end of flash, which small MCUs rely on.
  std::uint32_t relative(int lowest, int count) const {
    const unsigned sign = 1U << (count - 1);
    return (address_ + 1 + (bits(lowest, count) ^ sign) - sign) & (traits_.flash_words - 1);
  }
  Instruction product(Op op, unsigned d, unsigned r) const {
    return traits_.multiplies ? make(op, d, r, 0, 2) : make(Op::kBad);
  }

  Instruction first_page() const {
    constexpr std::array kProducts{Op::kMulsu, Op::kFmul, Op::kFmuls, Op::kFmulsu};
    switch (bits(8, 2)) {
      case 0: return make(code_ == 0 ? Op::kNop : Op::kBad);
      case 1: return make(Op::kMovw, 2 * bits(4, 4), 2 * bits(0, 4));
      case 2: return product(Op::kMuls, 16 + bits(4, 4), 16 + bits(0, 4));
      default: return product(kProducts[bits(7, 1) << 1 | bits(3, 1)], 16 + bits(4, 3), 16 + bits(0, 3));
    }
  }

  Instruction ninth_page() const {
    constexpr std::array kOnIoBits{Op::kCbi, Op::kSbic, Op::kSbi, Op::kSbis};
    const unsigned page = bits(8, 4);
    if (page < 0x4) return load_or_store();
    if (page < 0x6) return on_one_register();
    if (page < 0x8)
      return make(page == 6 ? Op::kAdiw : Op::kSbiw, 24 + 2 * bits(4, 2), 0, bits(6, 2) << 4 | bits(0, 4), 2);
    if (page < 0xC) return make(kOnIoBits[page - 8], 0, 1U << bits(0, 3), kFirstIo + bits(3, 5), 2 - page % 2);
    return product(Op::kMul, d_, second_register());
  }

  Instruction load_or_store() const {
    const bool stores = bits(9, 1) != 0;
    const unsigned pointer = bits(2, 2) == 3 ? kX : bits(3, 1) != 0 ? kY : kZ;
    switch (bits(0, 4)) {
      case 0x0: return make(stores ? Op::kStore : Op::kLoad, d_, 0, next_, 2, 2);
      case 0x1:
      case 0x9:
      case 0xD: return make(stores ? Op::kStIncrement : Op::kLdIncrement, d_, pointer, 0, 2);
      case 0x2:
      case 0xA:
      case 0xE: return make(stores ? Op::kStDecrement : Op::kLdDecrement, d_, pointer, 0, 2);
      case 0xC: return make(stores ? Op::kStd : Op::kLdd, d_, pointer, 0, 2);
      case 0xF: return make(stores ? Op::kPush : Op::kPop, d_, 0, 0, 2);
      default: return stores || bits(2, 2) != 1 ? make(Op::kBad) : read_flash(d_, bits(1, 1) != 0, bits(0, 1));
    }
  }

  Instruction read_flash(unsigned d, bool is_extended, unsigned increment) const {
    return make(is_extended && traits_.flash_words > 0x8000 ? Op::kElpm : Op::kLpm, d, 0, increment, 3);
  }

  Instruction on_one_register() const {
    constexpr std::array kOps{Op::kCom, Op::kNeg, Op::kSwap, Op::kInc, Op::kBad, Op::kAsr,
                              Op::kLsr, Op::kRor, Op::kBad,  Op::kBad, Op::kDec, Op::kBad};
    const std::uint32_t target = (d_ << 1 | bits(0, 1)) << 16 | next_;
    if (bits(1, 3) == 6) return make(Op::kJump, 0, 0, target, 3, 2);
    if (bits(1, 3) == 7) return make(Op::kCall, 0, 0, target, with_pc(2), 2);
    if ((code_ & 0xFF0F) == 0x9408) return make(bits(7, 1) != 0 ? Op::kBclr : Op::kBset, 0, 1U << bits(4, 3));
    const unsigned uses_eind = traits_.pc_bytes == 3 ? bits(4, 1) : 0;
    switch (code_) {
      case 0x9409:
      case 0x9419: return make(Op::kIjmp, 0, 0, uses_eind, 2);
      case 0x9509:
      case 0x9519: return make(Op::kIcall, 0, 0, uses_eind, with_pc(1));
      case 0x9508: return make(Op::kRet, 0, 0, 0, with_pc(2));
      case 0x9518: return make(Op::kReti, 0, 0, 0, with_pc(2));
      case 0x9588: return make(Op::kSleep);
      case 0x9598: return make(Op::kNop);  // BREAK, with no debugger
      case 0x95A8: return make(Op::kWdr);
      case 0x95C8:
      case 0x95D8: return read_flash(0, bits(4, 1) != 0, 0);
      case 0x95E8: return make(Op::kSpm);
      default: return make(kOps[bits(0, 4)], d_);
    }
  }

  Instruction on_bits() const {
    constexpr std::array kOps{Op::kBld, Op::kBst, Op::kSbrc, Op::kSbrs};
    const unsigned mask = 1U << bits(0, 3);
    if (bits(11, 1) == 0) return make(bits(10, 1) != 0 ? Op::kBrbc : Op::kBrbs, 0, mask, relative(3, 7));
    return make(bits(3, 1) != 0 ? Op::kBad : kOps[bits(9, 2)], d_, mask);
  }

  const CpuTraits& traits_;
  std::uint32_t address_;
  unsigned code_;
  unsigned next_;
  unsigned d_;
};

}  // namespace

Instruction decode(std::span<const std::uint16_t> flash, std::uint32_t address, const CpuTraits& traits) {
  return Decoder(flash, address, traits).decode();
}

}  // namespace vfdsim::avr
