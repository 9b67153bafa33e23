#pragma once

#include "models/pt6312/variant.h"
#include "sim/chip/chip_spec.h"

namespace vfdsim::pt6312 {

enum Pin { kStb, kClk, kDin, kCapturedDout, kVdd };
enum TimingRuleNumber { kPWCLK, kPWSTB, kTSETUP, kTHOLD, kTCLKSTB, kTWAIT };
enum OutputNumber { kSharedOutput = 2, kLedOutput = 3 };

inline constexpr Time kAdvisedStartUpWait = 200 * kMillisecond;

inline constexpr Rule kRamOverrun{"ram-overrun", Severity::kWarning,
                                  "Auto-increment ran past the last byte of RAM, and a byte landed at 00H.",
                                  "send no more bytes than the RAM holds from the address set"};
inline constexpr Rule kWriteModeNotDisplay{
    "write-mode-not-display", Severity::kWarning,
    "Data followed an address while the data setting chose the LEDs or a read. It is taken into RAM.",
    "send data setting 40H (or 44H) before writing to the display"};
inline constexpr Rule kStartUpWait{
    "start-up-wait", Severity::kNote,
    "The first command came sooner after VDD than the 200 ms that the datasheet advises.",
    "wait 200 ms after power-on"};
inline constexpr Rule kSegmentNotShown{
    "segment-not-shown", Severity::kNote, "Segments were set that the mode does not drive.",
    "choose a mode with fewer digits and more segments, or check the order of each digit's bytes", false};
inline constexpr Rule kGhostKey{
    "ghost-key", Severity::kNote,
    "Three keys at a rectangle's corners are pressed. The model reads three, and a matrix without diodes four.",
    "put a diode at each key, or have the firmware ignore three keys at once", false};
inline constexpr Rule kKeysReported{"keys-reported", Severity::kNote,
                                    "The capture's DOUT shows the real chip reporting a change of keys.", ""};

const ChipSpec& spec(const Variant& variant);

}  // namespace vfdsim::pt6312
