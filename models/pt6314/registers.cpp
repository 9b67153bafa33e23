#include "models/pt6314/registers.h"

namespace vfdsim::pt6314 {

void Registers::execute(Byte instruction) {
  const auto bit = [instruction](int number) { return ((instruction >> number) & 1) != 0; };
  switch (decode(instruction)) {
    case Instruction::kNone: break;
    case Instruction::kClearDisplay:
      ddram.fill(kBlank);
      increment = true;
      [[fallthrough]];
    case Instruction::kCursorHome:
      address = shift = 0;
      in_cgram = false;
      break;
    case Instruction::kEntryModeSet:
      increment = bit(1);
      shift_on_write = bit(0);
      break;
    case Instruction::kDisplayOnOff:
      display_on = bit(2);
      cursor = bit(1);
      blink = bit(0);
      break;
    case Instruction::kCursorOrDisplayShift:
      if (bit(3)) {
        shift_display(!bit(2));
      } else {
        step_address(bit(2));
      }
      break;
    case Instruction::kFunctionSet:
      eight_bit = bit(4);
      two_lines = bit(3);
      brightness_percent = brightness_of(instruction);
      if (!in_cgram) address = valid_address(address);
      break;
    case Instruction::kCgramAddressSet:
      address = instruction & 0x3F;
      in_cgram = true;
      break;
    case Instruction::kDdramAddressSet:
      address = valid_address(instruction & 0x7F);
      in_cgram = false;
      break;
  }
}

void Registers::write_data(Byte byte) {
  if (address < 0) return;
  (in_cgram ? cgram[address] : ddram[cell_of(address)]) = byte;
  step_address(increment);
  if (shift_on_write && !in_cgram) shift_display(increment);
}

Byte Registers::addressed_byte() const {
  if (address < 0) return kUnknownByte;
  return in_cgram ? cgram[address] : ddram[cell_of(address)];
}

void Registers::step_address(bool up) {
  if (address < 0) return;
  const auto step = [up](int place, int size) { return (place + (up ? 1 : size - 1)) % size; };
  address = in_cgram ? step(address, kCgramSize) : address_of(step(cell_of(address), kCells));
}

int Registers::valid_address(int set) const {
  if (!two_lines) return set < kCells ? set : 0;
  if (set >= kSecondLine + kLineLength) return 0;
  return set >= kLineLength && set < kSecondLine ? kSecondLine : set;
}

int Registers::cell_of(int ddram_address) const {
  return two_lines && ddram_address >= kSecondLine ? ddram_address - kSecondLine + kLineLength : ddram_address;
}

int Registers::address_of(int cell) const {
  return two_lines && cell >= kLineLength ? cell - kLineLength + kSecondLine : cell;
}

int Registers::cell_shown(int line, int grid) const {
  return two_lines ? line * kLineLength + (grid + shift) % kLineLength : (grid + shift) % kCells;
}

Dots Registers::glyph(Byte code, const Font& font) const {
  if (code == kUnknownByte) return {0, low_bits(kDots)};
  if (code >= kFirstRomCode) return font.dots(code);
  Dots dots;
  for (int row = 0; row < kRows; ++row) {
    dots = dots | (mirrored(Dots::of(cgram[(code & 7) * kRows + row]), kDotColumns) << (row * kDotColumns));
  }
  return dots;
}

Dots Registers::dots_shown(int cell, const Font& font, bool blink_is_lit) const {
  if (!display_on) return {};
  const Dots dots = glyph(ddram[cell], font);
  if (address_of(cell) != address) return dots;
  if (blink && blink_is_lit) return {low_bits(kDots)};
  return cursor ? dots | Dots{low_bits(kDotColumns) << (kDots - kDotColumns)} : dots;
}

char32_t Registers::character(int cell, const Font& font) const {
  if (!display_on) return U' ';
  return ddram[cell] >= kFirstRomCode ? font.character(ddram[cell]) : font.recognise(glyph(ddram[cell], font));
}

}  // namespace vfdsim::pt6314
