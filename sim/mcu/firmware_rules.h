// The rules that only running firmware can break.
#pragma once

#include <array>

#include "sim/check/rule.h"

namespace vfdsim {

/// The same rule as a plain warning, for a case that is simulated or that cannot bear on the bus.
constexpr Rule without_doubt(Rule rule) {
  rule.is_doubt = false;
  return rule;
}

inline constexpr Rule kFirmwareCrash{
    "firmware-crash", Severity::kError,
    "An exception, abort(), exit(1), a bad opcode, jump or pointer, a stack fault, or an interrupt with no handler.",
    "check --mcu, and look the address up with avr-addr2line; the bus is judged up to the crash", false};
inline constexpr Rule kFirmwareReset{"firmware-reset", Severity::kWarning,
                                     "The watchdog expired, or the firmware restarted. Only an AVR runs on.",
                                     "unless that is meant, feed the watchdog or look for a null pointer", false};
inline constexpr Rule kFirmwareStopped{"firmware-stopped", Severity::kNote,
                                       "main() ended, or the firmware sleeps or loops for good. The chip runs on.", "",
                                       false};
inline constexpr Rule kFirmwareStalled = as_doubt(
    {"firmware-stalled", Severity::kWarning,
     "The program was ended while it computed or waited. The rest is not judged.",
     "if that loop waits for hardware or a network, put it under #ifndef VFDSIM; if it computes, shorten it", false});
inline constexpr Rule kPinSetup = as_doubt(
    {"pin-setup", Severity::kWarning, "A pin is set up in a way that cannot work on this platform.", "", false});
inline constexpr Rule kSpiStillSending{
    "spi-still-sending", Severity::kError, "The select rose while a transfer went on in the background.",
    "raise it in the transfer's callback, or first wait for its state or result", false};
inline constexpr Rule kSpiMayBeSending =
    as_doubt({"spi-may-be-sending", Severity::kWarning,
              "On some boards, the select rises or the buffer changes before such a transfer ends.",
              kSpiStillSending.fix, false});
inline constexpr Rule kPlatformDiffers =
    as_doubt({"platform-differs", Severity::kWarning,
              "The program relies on something that its platform lacks, or does otherwise.", "", false});
inline constexpr Rule kLeftOut{
    "left-out", Severity::kWarning,
    "Headers or modules are missing, and the program ran without the code that needs them.",
    "if you have them as libraries, give their folder with --lib; WiFi and the like are never simulated", false};
inline constexpr Rule kMissingPin =
    as_doubt({"missing-pin", Severity::kWarning, "A sketch uses a pin that its board lacks.",
              "name the board that it was written for with --mcu", false});
inline constexpr Rule kBusRace{
    "bus-race", Severity::kWarning,
    "An interrupt handler drove the bus inside a frame, or two tasks drive it with no lock in common.", "", false};
inline constexpr Rule kEarlyRead{"early-read", Severity::kWarning,
                                 "The firmware sampled an answer before the chip's worst-case output delay was over.",
                                 "wait longer between the clock or strobe edge and reading the pin", false};
inline constexpr Rule kShortedAnswer{
    "shorted-answer", Severity::kWarning,
    "DIN and DOUT share a pin, which the firmware went on driving while the chip answered.",
    "make the pin an input after the read command", false};
inline constexpr Rule kUnwiredAnswer{
    "unwired-answer", Severity::kWarning,
    "The chip answered a read, but DOUT is not mapped, so the firmware got nothing.",
    "if DIN and DOUT share a pin, make it an input after the read command; otherwise add DOUT to --map", false};
inline constexpr Rule kWrongMap{"wrong-map", Severity::kWarning,
                                "The pins in --map do not behave as a serial bus, and others do.", "", false};
inline constexpr Rule kSpiCollision{"spi-collision", Severity::kWarning, "SPDR was written in mid-byte.",
                                    "wait for SPIF before writing SPDR again", false};
inline constexpr Rule kSpiSlaveSelect{"spi-slave-select", Severity::kWarning,
                                      "The SPI's SS pin floats. If it drifts low, the SPI turns into a slave.",
                                      "make SS an output, or pull it up", false};
inline constexpr Rule kClockPrescaler{"clock-prescaler", Severity::kNote,
                                      "The firmware wrote CLKPR, which is not simulated.",
                                      "give --clock the CPU's frequency after the division", false};
inline constexpr Rule kUnsimulated =
    as_doubt({"unsimulated", Severity::kWarning, "The firmware uses a part of the MCU that vfdsim does not simulate.",
              "if the bus depends on that part, judge a capture from the board with vfdsim run", false});

inline constexpr std::array kFirmwareRules{&kFirmwareCrash,  &kFirmwareReset,   &kFirmwareStopped, &kEarlyRead,
                                           &kShortedAnswer,  &kUnwiredAnswer,   &kSpiCollision,    &kSpiSlaveSelect,
                                           &kClockPrescaler, &kWrongMap,        &kUnsimulated,     &kFirmwareStalled,
                                           &kPinSetup,       &kSpiStillSending, &kSpiMayBeSending, &kPlatformDiffers,
                                           &kLeftOut,        &kMissingPin,      &kBusRace};

}  // namespace vfdsim
