// Writes "Hello, AVR" on a PT6302 by hardware SPI. ATmega328P: CSB=PB2, CLKB=PB5, DIN=PB3, RSTB=PB1.
#include <avr/io.h>
#include <string.h>
#include <util/delay.h>

enum { kDigits = 16 };

static void send(uint8_t byte) {
  SPDR = byte;
  loop_until_bit_is_set(SPSR, SPIF);
  _delay_us(8);  // tDOFF
}

static void begin_frame(uint8_t command) {
  PORTB &= ~_BV(PB2);
  send(command);
}

static void end_frame(void) {
  _delay_us(8);  // with the 8 us above, tCSH
  PORTB |= _BV(PB2);
  _delay_us(1);  // tCSW
}

static void command(uint8_t byte) {
  begin_frame(byte);
  end_frame();
}

static void fill(uint8_t command, const char* text, uint8_t padding) {
  begin_frame(command);
  for (unsigned digit = 0; digit < kDigits; ++digit) send(digit < strlen(text) ? text[digit] : padding);
  end_frame();
}

int main(void) {
  PORTB = _BV(PB2) | _BV(PB5);
  DDRB = _BV(PB1) | _BV(PB2) | _BV(PB3) | _BV(PB5);
  // Mode 3, LSB first, F_CPU / 16.
  SPCR = _BV(SPE) | _BV(MSTR) | _BV(CPOL) | _BV(CPHA) | _BV(DORD) | _BV(SPR0);
  _delay_us(200);
  PORTB |= _BV(PB1);  // ends the reset
  _delay_us(1);

  command(0x60);                  // 16 digits
  command(0x57);                  // duty 15/16
  fill(0x30, "", 0);              // no symbols
  fill(0x10, "Hello, AVR", ' ');  // GR1 first
  command(0x70);                  // lights normal
  return 0;
}
