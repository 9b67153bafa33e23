// The bus of a PT6312 or PT6315, bit by bit: STB=PB0, CLK=PB1, and DIN and DOUT both on PB2, with a pull-up resistor.
#pragma once

#include <avr/io.h>
#include <util/delay.h>

enum { kStb = _BV(PB0), kClk = _BV(PB1), kData = _BV(PB2) };

static inline void bus_start(void) {
  PORTB |= kStb | kClk;
  DDRB |= kStb | kClk | kData;
}

static inline void send(uint8_t byte) {
  for (uint8_t bit = 0; bit < 8; ++bit, byte >>= 1) {
    PORTB &= ~kClk;
    if (byte & 1) {
      PORTB |= kData;
    } else {
      PORTB &= ~kData;
    }
    _delay_us(0.4);  // PWCLK
    PORTB |= kClk;
    _delay_us(0.4);
  }
}

static inline void begin_frame(uint8_t command) {
  PORTB &= ~kStb;
  send(command);
}

static inline void end_frame(void) {
  _delay_us(1);  // tCLK_STB
  PORTB |= kStb;
  _delay_us(1);  // PWSTB
}

static inline void command(uint8_t byte) {
  begin_frame(byte);
  end_frame();
}

/// The first key in the lowest bit.
static inline uint32_t read_keys(uint8_t bytes) {
  uint32_t keys = 0;
  begin_frame(0x42);
  DDRB &= ~kData;
  _delay_us(1);  // tWAIT
  for (uint8_t bit = 0; bit < 8 * bytes; ++bit) {
    PORTB &= ~kClk;
    _delay_us(0.5);  // DOUT's delay
    PORTB |= kClk;
    if (PINB & kData) keys |= 1UL << bit;
    _delay_us(0.4);
  }
  end_frame();
  DDRB |= kData;
  return keys;
}
