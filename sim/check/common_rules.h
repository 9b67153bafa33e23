// The rules that more than one chip shares.
#pragma once

#include "sim/check/rule.h"

namespace vfdsim {

inline constexpr Rule kPartialByte{"partial-byte", Severity::kWarning,
                                   "A frame ended in mid-byte. Its whole bytes stand and the rest is dropped.",
                                   "send exactly eight clocks a byte, and let the last one finish before deselecting"};
inline constexpr Rule kUndrivenInput{
    "undriven-input", Severity::kWarning,
    "A bit was sampled at z or x. As a command its frame is ignored; as data it is stored as unknown.",
    "make the pin an output before sending; if a resistor holds it, say so with --pull up or --pull down"};
inline constexpr Rule kBusContention{"bus-contention", Severity::kWarning,
                                     "The host drove a data pin while the chip did.",
                                     "make the data pins inputs before a read, and outputs only after it"};
inline constexpr Rule kChainedCommand{
    "chained-command", Severity::kWarning,
    "Bytes followed a complete command in its frame, which the datasheet never shows.",
    "raise the select between commands"};
inline constexpr Rule kUnknownCommand{"unknown-command", Severity::kWarning,
                                      "The datasheet defines no such command. It is ignored.",
                                      "check the command byte against the datasheet's table"};
inline constexpr Rule kTestMode{"test-mode", Severity::kWarning,
                                "A command entered the factory test mode, which is undocumented and not modelled.",
                                "clear the test bits of the command"};
inline constexpr Rule kAddressOutOfRange{"address-out-of-range", Severity::kWarning,
                                         "An address was set that has no RAM.", "keep the address within the RAM"};
inline constexpr Rule kUnclosedFrame{"unclosed-frame", Severity::kWarning,
                                     "The trace ends with a frame or strobe still open, so its end is not judged.",
                                     "raise the select after the last byte, or record for longer"};
inline constexpr Rule kStartsInFrame{
    "starts-in-frame",
    Severity::kNote,
    "The trace begins with the select low and the clock running, so its first bytes may be out of step.",
    "",
    false,
    "if the capture began in mid-traffic, pass --initialised"};
inline constexpr Rule kSpiMode{"spi-mode", Severity::kWarning,
                               "Data changes on the clock edge that samples it, so the bytes decoded may be wrong.",
                               "use SPI mode 3 (clock idles high, data changes as it falls)", false};
inline constexpr Rule kBitOrder{"bit-order", Severity::kWarning,
                                "The bytes make a valid start-up only with their bits reversed.",
                                "send the bits in the other order", false};
inline constexpr Rule kSelectPolarity{"select-polarity", Severity::kWarning,
                                      "The commands are clocked while the select is high, but it is active low.", "",
                                      false};
inline constexpr Rule kBusNotIdle{
    "bus-not-idle", Severity::kWarning,
    "The clock first went high while the select was low, which added a bit to the first frame.",
    "set the select and the clock high before making them outputs, or raise the clock and then the select before the "
    "first frame",
    false};
inline constexpr Rule kSplitFrame{
    "split-frame", Severity::kWarning,
    "The select rises between a RAM address and its data, which are then taken as commands.",
    "keep the select low from the address to its last byte of data; with an SPI that drives the select, send them in "
    "one transfer",
    false};
inline constexpr Rule kStuckData{
    "stuck-data", Severity::kWarning,
    "The data never changes within a byte, or a command was sent while its pin was an input.",
    "check that each bit is shifted out in turn, and that it goes to the pin that carries the data", false};
inline constexpr Rule kWrongChip{"wrong-chip", Severity::kWarning, "The traffic fits another of the chips better.",
                                 "check the part number, the driver and --chip", false};
inline constexpr Rule kDarkDisplay{"dark-display", Severity::kWarning,
                                   "Nothing is lit at the end. Only a note if it was switched on and then off.", "",
                                   false};
inline constexpr Rule kUnwrittenRamShown{
    "unwritten-ram-shown", Severity::kWarning,
    "The scan showed RAM whose content is undefined. Only a note if that was over within 500 ms of the first light.",
    "write all the RAM that is shown before switching the display on", false};
inline constexpr Rule kUndefinedCharacter{"undefined-character", Severity::kWarning,
                                          "The scan showed a code that the ROM's table does not list.",
                                          "check the code, or name the chip's ROM with --rom", false};
inline constexpr Rule kTextNotShown{"text-not-shown", Severity::kWarning,
                                    "Text was written to a digit that is not scanned, or that the board lacks.",
                                    "check the address and the number of digits", false};
inline constexpr Rule kOscillatorRange{"oscillator-range", Severity::kWarning,
                                       "The oscillator is outside the range for which the limits are printed.",
                                       "check --fosc and the oscillator's resistor", false};
inline constexpr Rule kLogicLevel{"logic-level", Severity::kError,
                                  "The supply is outside its rating, or an input's level does not suit it. Needs "
                                  "--vdd, --io or a scope's VDD channel.",
                                  "", false};
inline constexpr Rule kTraceGap{"trace-gap", Severity::kWarning,
                                "Nothing was recorded for a while. Traffic in the gap is missing from the result.",
                                "record without gaps", false};

}  // namespace vfdsim
