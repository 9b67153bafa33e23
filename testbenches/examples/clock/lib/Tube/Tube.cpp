#include "Tube.h"

#include <Arduino.h>

enum { CSB = 4, CLKB = 5, DIN = 13, DIGITS = 16 };

static void sendByte(uint8_t value) {
  for (int bit = 0; bit < 8; ++bit) {
    digitalWrite(CLKB, LOW);
    digitalWrite(DIN, (value >> bit) & 1);
    delayMicroseconds(1);
    digitalWrite(CLKB, HIGH);
    delayMicroseconds(1);
  }
  delayMicroseconds(8);
}

static void sendFrame(uint8_t command, const char* data, int count) {
  digitalWrite(CSB, LOW);
  sendByte(command);
  for (int at = 0; at < count; ++at) sendByte(data[at]);
  digitalWrite(CSB, HIGH);
  delayMicroseconds(1);
}

void tubeBegin() {
  const char noSymbols[DIGITS] = {};
  for (int pin : {CSB, CLKB, DIN}) {
    pinMode(pin, OUTPUT);
    digitalWrite(pin, HIGH);
  }
  delayMicroseconds(1);
  sendFrame(0x30, noSymbols, DIGITS);
  tubePrint("");
  sendFrame(0x70, nullptr, 0);  // lights on
}

void tubePrint(const char* text) {
  char padded[DIGITS + 1];
  snprintf(padded, sizeof padded, "%-16s", text);
  sendFrame(0x10, padded, DIGITS);
}
