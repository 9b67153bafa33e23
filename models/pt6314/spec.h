#pragma once

#include "sim/chip/chip_spec.h"

namespace vfdsim::pt6314 {

// The three buses put the pins and rules that they share under the same numbers.
enum Pin { kRsStb, kRwWr, kERdSck, kCs, kReset, kVdd, kDb0, kSi = kRwWr };
enum SharedRuleNumber { kTWRE, kTRES, kTOFF, kSharedRules };
enum SerialRuleNumber { kTCYK = kSharedRules, kTWHK, kTWLK, kTHSTBK, kSerialTDS, kSerialTDH, kTDKSTB, kTWSTB, kTWAIT };
enum M68RuleNumber { kTCYCE = kSharedRules, kPWEH, kPWEL, kTAS, kTAH, kM68TDS, kM68TDH };
enum I80RuleNumber { kTCYC8 = kSharedRules, kTCCLW, kTCCLR, kTCCHW, kTCCHR, kTRS8, kTRH8, kTDS8, kTDH8 };
enum OutputNumber { kPackageOutput = 2, kExtensionOutput = 3 };
enum ExtensionPin { kSdo = 1, kSlk = 2, kLatch = 4, kClr = 8 };

inline constexpr Time kOutputHold = 5 * kNanosecond;

inline constexpr Byte kSyncBits = 0xF8;
inline constexpr Byte kReadBit = 0x04;
inline constexpr Byte kRsBit = 0x02;

// Only the HT16514's sheet has these, and it is we who name them.
inline constexpr TimingRule kReadyAfterReset{"tREADY",
                                             "/RESET rise",
                                             "first RS or STB change",
                                             100 * kMicrosecond,
                                             "The chip may still be in reset.",
                                             "wait {} longer after releasing /RESET"};
inline constexpr TimingRule kSelectHold{
    "tCSHOLD",        "end of the strobe",       "/CS rise",
    20 * kNanosecond, "The access may be lost.", "hold /CS low {} longer after the strobe"};
inline constexpr TimingRule kHoldAfterRead{"tAHR",
                                           "E fall of a read",
                                           "RS, R/W or /CS change",
                                           30 * kNanosecond,
                                           "The wrong register may be chosen.",
                                           "hold RS, R/W and /CS {} longer after a read"};

inline constexpr Rule kBadStartByte{"bad-start-byte", Severity::kError,
                                    "A frame did not begin with the five sync bits. It is ignored.",
                                    "begin each frame with F8H, FAH, FCH or FEH, most significant bit first"};
inline constexpr Rule kNibblePhase{
    "nibble-phase", Severity::kWarning,
    "RS or the direction changed between the two strobes of a 4-bit access, or the last has no second strobe.",
    "give every access two strobes, reads included; the nibbles 3, 3, 3, 2 bring the phase back"};
inline constexpr Rule kReadDiffers{
    "read-differs", Severity::kWarning, "The captured chip's answer to a read is not the model's.",
    "check the part number, and that the capture has the start-up; a real chip may also have missed a write"};
inline constexpr Rule kNoFunctionSet{"no-function-set",
                                     Severity::kWarning,
                                     "The first instruction was not Function Set, as the datasheet demands.",
                                     "send Function Set first (38H, for two lines at full brightness)",
                                     true,
                                     "or, if a capture missed the start-up, pass --initialised"};
inline constexpr Rule kTextInCgram{
    "text-in-cgram", Severity::kWarning, "Character codes were written while the address pointed into CGRAM.",
    "set a DDRAM address (80H + column, as setCursor() does) after defining a character", false};
inline constexpr Rule kStaleRead{
    "stale-read", Severity::kWarning,
    "Data was read with no address set since the last write or reset. The datasheet calls that byte invalid.",
    "set the address before reading"};

struct Straps {
  int grids;
  bool dls;
  bool rl1;
  bool rl2;
};

const ChipSpec& spec();
Straps straps_of(const ChipSetup& setup);

}  // namespace vfdsim::pt6314
