#include "models/pt6314/controller.h"

#include <fmt/core.h>

#include "models/pt6314/spec.h"
#include "sim/check/common_rules.h"

namespace vfdsim::pt6314 {

Controller::Controller(const Interface& interface, std::int64_t fosc, const Straps& straps, const Font& font)
    : Core(pt6314::spec(), interface, {.reset_pulse = kTWRE, .supply_off = kTOFF}),
      straps_(straps),
      font_(font),
      registers_(straps.dls),
      scan_(fosc, straps, registers_, font_, glass_watch_),
      reads_through_holder_(interface.bus.name == "i80") {}

void Controller::check_power_on_wait(Time now) { checker_.measure(kTRES, power_.take_supply_rise(), now); }

void Controller::check_reset_wait(Time now) {
  if (raw_pins()[kRsStb] == earlier_raw_pins()[kRsStb]) return;
  if (const Time released = power_.take_reset_release(); released != kNever)
    checker_.measure(checker_.find(kReadyAfterReset.name), released, now);
}

Byte Controller::peek(bool is_data) const {
  if (!is_data) return registers_.address;  // the busy flag above it is always 0
  return reads_through_holder_ ? holder_.byte : registers_.addressed_byte();
}

void Controller::write(Time now, bool is_data, Byte byte) {
  scan_.advance(now);
  last_access_ = {is_data, false, byte, registers_.in_cgram, registers_.address};
  holder_ = Access::dummy_read(byte);
  if (is_data) {
    if (registers_.in_cgram) cgram_watch_.see_row(checker_, now, registers_.address, byte);
    if (!registers_.in_cgram && registers_.address >= 0) {
      const bool is_text = byte >= 0 && (byte < kFirstRomCode || font_.dots(byte).lit != 0);
      glass_watch_.written(registers_.cell_of(registers_.address), 0, is_text, now);
      text_was_written_ = true;
    }
    registers_.write_data(byte);
    address_was_set_ = false;
  } else if (byte != kUnknownByte) {
    write_instruction(now, byte);
  }
  display_was_shifted_ = display_was_shifted_ || registers_.shift != 0;
}

void Controller::write_instruction(Time now, Byte byte) {
  registers_.execute(byte);
  was_switched_on_ = was_switched_on_ || registers_.display_on;
  const Instruction instruction = decode(byte);
  if (instruction == Instruction::kDdramAddressSet && registers_.address != (byte & 0x7F)) {
    checker_.raise(kAddressOutOfRange, now, [&] {
      return fmt::format("with {} line(s) there is no DDRAM at {:02X}H; it is taken as {:02X}H", registers_.lines(),
                         byte & 0x7F, registers_.address);
    });
  }
  if (instruction == Instruction::kClearDisplay) {
    for (int cell = 0; cell < kCells; ++cell) glass_watch_.written(cell, 0, false, now);
  }
  const bool moves_cursor = instruction == Instruction::kCursorOrDisplayShift && (byte & 0x08) == 0;
  const bool homes = instruction == Instruction::kClearDisplay || instruction == Instruction::kCursorHome;
  if (homes || instruction >= Instruction::kCgramAddressSet) cgram_watch_.end_run(checker_);
  address_was_set_ = address_was_set_ || moves_cursor || homes || instruction >= Instruction::kCgramAddressSet;
}

void Controller::finish_read(Time now, bool is_data, Dots captured) {
  last_access_ = {is_data, true, is_data ? registers_.addressed_byte() : peek(false), registers_.in_cgram,
                  registers_.address};
  if (is_data && reads_through_holder_) std::swap(last_access_, holder_);
  const bool is_stale = is_data && !reads_through_holder_ && !std::exchange(address_was_set_, true);
  if (is_stale)
    checker_.raise(kStaleRead, now,
                   [] { return "no address was set before this read, so a real chip's answer is invalid"; });
  compare_answer(now, is_stale ? kUnknownByte : last_access_.byte, captured);
  if (!is_data) return;
  scan_.advance(now);  // the cursor is about to move
  registers_.step_address(registers_.increment);
}

void Controller::compare_answer(Time now, Byte ours, Dots captured) {
  if (captured.unknown != 0) return;
  const Byte theirs = last_access_.captured = static_cast<Byte>(captured.lit);
  transfers_.captured(theirs);
  if (ours == kUnknownByte || ours == theirs) return;
  checker_.raise(kReadDiffers, now, [&] {
    const bool is_busy = !last_access_.is_data && theirs >= 0x80;
    return fmt::format("the captured chip answered {:02X}H, and the model {:02X}H{}", theirs, ours,
                       is_busy ? "; a PT6314 is never busy, so this may be an HD44780" : "");
  });
}

void Controller::reset(Time /*now*/) {
  start_up_.restart();
  cgram_watch_.end_run(checker_);
  registers_ = Registers(straps_.dls);
  holder_ = Access::dummy_read(kUnknownByte);
  address_was_set_ = was_switched_on_ = text_was_written_ = display_was_shifted_ = false;
}

void Controller::assume_initialised(bool four_bit) {
  start_up_.assume_initialised();
  registers_.ddram.fill(kUnknownByte);
  registers_.address = kUnknownByte;
  registers_.display_on = was_switched_on_ = address_was_set_ = text_was_written_ = true;
  registers_.eight_bit = !four_bit;
}

std::string Controller::describe(const Transfer& /*transfer*/) const { return describe_access(last_access_, font_); }

State Controller::state() const {
  const Registers& r = registers_;
  return {{"ddram", to_vector(r.ddram)},
          {"cgram", to_vector(r.cgram)},
          {"address", r.address},
          {"lines", r.lines()},
          {"display_on", r.display_on},
          {"cursor", r.cursor},
          {"blink", r.blink},
          {"brightness_percent", r.brightness_percent}};
}

Picture Controller::picture(Time now) const {
  const double brightness = registers_.brightness_percent / 100.0;
  Picture picture{.text = std::vector<std::u32string>(registers_.lines()),
                  .on_share = brightness * ColumnScan::kGridCycles / ColumnScan::kSlotCycles / straps_.grids,
                  .brightness = brightness};
  if (registers_.blink && registers_.display_on) picture.blink = scan_.blink();
  const bool blink_is_lit = scan_.blink_is_lit(scan_.oscillator().cycle_at(now));
  const bool has_cursor = registers_.display_on && (registers_.cursor || registers_.blink);
  for (int grid = 0; grid < straps_.grids; ++grid) {
    std::array<Dots, 2> lines{};
    std::array<Dots, 2> written{};
    for (int line = 0; line < registers_.lines(); ++line) {
      const int cell = registers_.cell_shown(line, grid);
      written[line] = lines[line] = registers_.dots_shown(cell, font_, blink_is_lit);
      if (has_cursor && registers_.address_of(cell) == registers_.address) {
        picture.cursor_grid = grid;
        written[line] = registers_.glyph(registers_.ddram[cell], font_);
      }
      picture.text[line] += registers_.character(cell, font_);
    }
    picture.grids.push_back(to_levels(lines[0], lines[1], kDots));
    if (picture.cursor_grid == grid) picture.under_cursor = to_levels(written[0], written[1], kDots);
  }
  return picture;
}

Darkness Controller::explain_darkness() const {
  if (!registers_.display_on) {
    const std::string fix = "send instruction 0CH (display on)";
    return was_switched_on_ ? Darkness{"an instruction switched it off", fix, true}
                            : never_switched_on("it was never switched on", fix);
  }
  if (!text_was_written_) return {"nothing was written to DDRAM", "write character codes with RS high"};
  return {"every column shown is blank", "write text to the columns that are shown", true};
}

void Controller::conclude(Checker& checker, Time now) const {
  cgram_watch_.conclude(checker, now);
  answers_.conclude(checker);
  // Scrolling text is written out of sight on purpose.
  if (display_was_shifted_) return;
  for (int cell = 0; cell < kCells; ++cell) {
    const int column = registers_.two_lines ? cell % kLineLength : cell;
    if (column < straps_.grids && glass_watch_.wired(column) != 0) continue;
    glass_watch_.report_unseen(
        checker, cell,
        fmt::format("text was written to DDRAM[{:02X}H], column {}, which {} grids and {} line(s) do not show",
                    registers_.address_of(cell), column + 1, straps_.grids, registers_.lines()));
  }
}

}  // namespace vfdsim::pt6314
