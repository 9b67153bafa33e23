// Arduino.h, for the cores of the ESP32, ESP8266, RP2040 and STM32.
#pragma once

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "vfdsim_board.h"
#include "vfdsim_link.h"
#include "vfdsim_progmem.h"
#ifdef ESP32
#include "vfdsim_esp_idf.h"
#define FSPI 1
#define HSPI 2
#define VSPI 3
#define log_e(...) ESP_LOGE("", __VA_ARGS__)
#define log_w(...) ((void)0)
#define log_i(...) ((void)0)
#define log_d(...) ((void)0)
#else
#define IRAM_ATTR
#define ICACHE_RAM_ATTR
#endif

typedef uint8_t byte;
typedef bool boolean;
typedef uint16_t word;
typedef unsigned int uint;
typedef uint8_t pin_size_t;

// clang-format off
#define LOW 0
#define HIGH 1
#ifdef ESP32
#define INPUT 0x01
#define OUTPUT 0x03
#define PULLUP 0x04
#define PULLDOWN 0x08
#define OPEN_DRAIN 0x10
#define INPUT_PULLUP (INPUT | PULLUP)
#define INPUT_PULLDOWN (INPUT | PULLDOWN)
#define OUTPUT_OPEN_DRAIN (OUTPUT | OPEN_DRAIN)
#else
#define INPUT 0
#define OUTPUT 1
#define INPUT_PULLUP 2
#endif
// VFDSIM_FURTHER_MODES are the meanings of the numbers from 3 on.
#if defined(ESP8266)
#define OUTPUT_OPEN_DRAIN 3
#define INPUT_PULLDOWN_16 4
#define VFDSIM_FURTHER_MODES VFDSIM_OPEN_DRAIN, VFDSIM_PULL_DOWN
#elif defined(ARDUINO_ARCH_RP2040)
#define INPUT_PULLDOWN 3
enum { OUTPUT_2MA = 4, OUTPUT_4MA, OUTPUT_8MA, OUTPUT_12MA };
#define VFDSIM_FURTHER_MODES VFDSIM_PULL_DOWN, VFDSIM_OUT, VFDSIM_OUT, VFDSIM_OUT, VFDSIM_OUT
#elif defined(ARDUINO_ARCH_STM32)
#define INPUT_FLOATING INPUT
#define INPUT_PULLDOWN 3
#define INPUT_ANALOG 4
#define OUTPUT_OPEN_DRAIN 5
#define VFDSIM_FURTHER_MODES VFDSIM_PULL_DOWN, VFDSIM_IN, VFDSIM_OPEN_DRAIN
#endif
#define RISING 1
#define FALLING 2
#define CHANGE 3
#define LSBFIRST 0
#define MSBFIRST 1
#define SPI_MODE0 0
#define SPI_MODE1 1
#ifdef ESP8266
#define SPI_MODE2 0x10
#else
#define SPI_MODE2 2
#endif
#define SPI_MODE3 (SPI_MODE2 | SPI_MODE1)
#define SPI_LSBFIRST LSBFIRST
#define SPI_MSBFIRST MSBFIRST
typedef uint8_t BitOrder, PinMode, PinStatus;

#define PI 3.14159265358979323846
#define HALF_PI (PI / 2)
#define TWO_PI (PI * 2)
#define DEG_TO_RAD (PI / 180)
#define RAD_TO_DEG (180 / PI)
#define radians(degrees) ((degrees) * DEG_TO_RAD)
#define degrees(radians) ((radians) * RAD_TO_DEG)
#define sq(x) ((x) * (x))
#define constrain(x, low, high) ((x) < (low) ? (low) : (x) > (high) ? (high) : (x))
#define _min(a, b) ((a) < (b) ? (a) : (b))
#define _max(a, b) ((a) > (b) ? (a) : (b))
#define bit(n) (1UL << (n))
#define _BV(n) (1UL << (n))
#define bitRead(x, n) (((x) >> (n)) & 1)
#define bitSet(x, n) ((x) |= 1UL << (n))
#define bitClear(x, n) ((x) &= ~(1UL << (n)))
#define bitToggle(x, n) ((x) ^= 1UL << (n))
#define bitWrite(x, n, value) ((value) ? bitSet(x, n) : bitClear(x, n))
#define lowByte(x) ((uint8_t)(x))
#define highByte(x) ((uint8_t)((x) >> 8))
#define digitalPinToInterrupt(pin) (pin)
#define clockCyclesPerMicrosecond() (F_CPU / 1000000L)
// clang-format on

static inline int vfdsim_mode_of(unsigned mode) {
#ifdef ESP32
  const int drive = !(mode & OUTPUT & ~INPUT) ? VFDSIM_IN : mode & OPEN_DRAIN ? VFDSIM_OPEN_DRAIN : VFDSIM_OUT;
  return drive | (mode & PULLUP ? VFDSIM_PULL_UP : 0) | (mode & PULLDOWN ? VFDSIM_PULL_DOWN : 0);
#else
  static const uint8_t modes[] = {VFDSIM_IN, VFDSIM_OUT, VFDSIM_PULL_UP, VFDSIM_FURTHER_MODES};
  return mode < sizeof modes ? modes[mode] : VFDSIM_IN;
#endif
}

#ifdef ARDUINO_ARCH_RP2040
// This core loads a pulled input's latch with the other level, and a write of that level drives the pin. Any other mode
// clears the latch.
__attribute__((weak)) struct vfdsim_pin {
  uint8_t mode;
  bool was_raised_early;
} vfdsim_pins[256];
static inline void pinMode(uint8_t pin, int mode) {
  if (vfdsim_mode_of(mode) == VFDSIM_OUT && vfdsim_pins[pin].was_raised_early) {
    vfdsim_report(
        VFDSIM_WARN, "pin-setup", "",
        "on an RP2040, pinMode clears the level that was written to pin %d before, and drives it low; write it "
        "after pinMode (only the newest cores keep it)",
        pin);
  }
  vfdsim_pins[pin].mode = vfdsim_mode_of(mode);
  vfdsim_pins[pin].was_raised_early = false;
  vfdsim_send_from(vfdsim_site(), VFDSIM_WRITE, pin, vfdsim_mode_of(mode) == VFDSIM_PULL_DOWN, true);
  vfdsim_send(VFDSIM_MODE, pin, vfdsim_mode_of(mode));
}
static inline void digitalWrite(uint8_t pin, uint8_t level) {
  const int pull = vfdsim_pins[pin].mode & (VFDSIM_PULL_UP | VFDSIM_PULL_DOWN);
  vfdsim_pins[pin].was_raised_early = vfdsim_pins[pin].mode == VFDSIM_IN && level != LOW;
  if (pull) {
    vfdsim_send(VFDSIM_MODE, pin, (level != LOW) == (pull == VFDSIM_PULL_UP) ? pull : VFDSIM_OUT);
  } else {
    vfdsim_send(VFDSIM_WRITE, pin, level != LOW);
  }
}
#else
static inline void pinMode(int pin, int mode) {
#if defined(ESP32)
  if (vfdsim_mode_of(mode) & (VFDSIM_OUT | VFDSIM_OPEN_DRAIN) && vfdsim_refuses_output(pin)) return;
#elif defined(ESP8266)
  if ((pin >= 6 && pin <= 8) || pin == 11)
    vfdsim_report(VFDSIM_RAISE, "pin-setup", "use another pin", "GPIO%d belongs to an ESP8266's flash", pin);
#endif
  vfdsim_send(VFDSIM_MODE, pin, vfdsim_mode_of(mode));
}
static inline void digitalWrite(int pin, uint8_t level) { vfdsim_send(VFDSIM_WRITE, pin, level != LOW); }
#endif
static inline int digitalRead(int pin) { return vfdsim_read(pin, false); }
#if defined(ARDUINO_ARCH_RP2040) || defined(ARDUINO_ARCH_STM32)
static inline void digitalWriteFast(int pin, uint8_t level) { vfdsim_send(VFDSIM_STORE, pin, level != LOW); }
#define digitalReadFast digitalRead
#endif
#ifdef ARDUINO_ARCH_STM32
typedef int PinName;
#define digitalPinToPinName(pin) (pin)
static inline void digitalToggle(int pin) { vfdsim_send(VFDSIM_WRITE, pin, VFDSIM_TOGGLE); }
static inline void digitalToggleFast(int pin) { vfdsim_send(VFDSIM_STORE, pin, VFDSIM_TOGGLE); }
#define __NOP() VFDSIM_NOP()
#define NVIC_SystemReset() vfdsim_restart()
#endif

static inline void delay(uint32_t milliseconds) {
  if (milliseconds > 0) vfdsim_check_may_sleep("delay");
#if defined(ESP32) || defined(ARDUINO_ARCH_STM32)
  vfdsim_sleep_ticks(milliseconds, VFDSIM_MS);
#elif defined(ESP8266)
  if (!vfdsim_is_in_system_task()) return vfdsim_sleep(vfdsim_span(milliseconds, VFDSIM_MS));
  if (milliseconds > 0) vfdsim_differs("use delayMicroseconds", "in a Ticker, an ESP8266's delay returns at once");
#else
  vfdsim_sleep(vfdsim_span(milliseconds, VFDSIM_MS));
#endif
}
static inline void delayMicroseconds(uint32_t microseconds) { vfdsim_delay(microseconds * VFDSIM_US); }
#ifdef ARDUINO_ARCH_STM32
static inline unsigned long millis(void) { return vfdsim_counted_millis("a loop on millis()"); }
#else
static inline unsigned long millis(void) { return (uint32_t)vfdsim_ticks(VFDSIM_MS); }
#endif
static inline unsigned long micros(void) { return (uint32_t)vfdsim_ticks(VFDSIM_US); }
static inline void yield(void) {
#ifdef ESP8266
  if (vfdsim_is_in_system_task() || vfdsim_is_in_interrupt())
    vfdsim_crash("the core panics at yield() in a Ticker's callback or a handler", "leave it out");
#endif
  vfdsim_yield();
}

static inline void shiftOut(int data, int clock, int order, uint8_t value) {
  for (int place = 0; place < 8; ++place) {
    digitalWrite(data, bitRead(value, order == LSBFIRST ? place : 7 - place));
    digitalWrite(clock, HIGH);
    digitalWrite(clock, LOW);
  }
}

static inline uint8_t shiftIn(int data, int clock, int order) {
  uint8_t value = 0;
  for (int place = 0; place < 8; ++place) {
#ifdef ESP32  // it alone reads before the rising edge
    const int level = digitalRead(data);
    digitalWrite(clock, HIGH);
#else
    digitalWrite(clock, HIGH);
    const int level = digitalRead(data);
#endif
    value |= level << (order == LSBFIRST ? place : 7 - place);
    digitalWrite(clock, LOW);
  }
  return value;
}

static inline void attachInterrupt(int pin, void (*handler)(void), int edges) {
  if (edges < RISING || edges > CHANGE)
    vfdsim_lacks("an interrupt on a level is not simulated, so its handler never runs");
  vfdsim_watch_pin(pin, edges, (void (*)(void*))handler, NULL);
}
static inline void detachInterrupt(int pin) { vfdsim_watch_pin(pin, 0, NULL, NULL); }

// clang-format off
#define interrupts() vfdsim_mask_interrupts(false)
#define noInterrupts() vfdsim_mask_interrupts(true)
#define sei() interrupts()
#define cli() noInterrupts()
// clang-format on

// Analogue pins read 0. A PWM makes its pin's level unknown, which is a doubt if the pin is wired to the chip.
static inline void vfdsim_give_pin_away(int pin) { vfdsim_send(VFDSIM_UNKNOWN_LEVEL, pin, 0); }
static inline int analogRead(int pin) { return digitalRead(pin), 0; }
static inline void analogWrite(int pin, int duty) { vfdsim_give_pin_away(pin); }
static inline void analogReadResolution(int bits) {}
static inline void analogWriteResolution(int bits) {}
static inline void analogWriteRange(uint32_t range) {}
static inline void analogWriteFreq(uint32_t hertz) {}
static inline void noTone(int pin) {}

static inline char* ultoa(unsigned long value, char* text, int base) {
  int length = 1;
  for (unsigned long rest = value; (rest /= base) != 0;) ++length;
  for (text[length] = '\0'; length-- > 0; value /= base)
    text[length] = "0123456789abcdefghijklmnopqrstuvwxyz"[value % base];
  return text;
}
static inline char* ltoa(long value, char* text, int base) {
  if (value >= 0 || base != 10) return ultoa(value < 0 ? (uint32_t)value : value, text, base);
  text[0] = '-';
  return ultoa(-(unsigned long)value, text + 1, base) - 1;
}
static inline char* itoa(int value, char* text, int base) { return ltoa(value, text, base); }
static inline char* utoa(unsigned value, char* text, int base) { return ultoa(value, text, base); }
// Unlike printf, the cores round a half away from zero.
static inline char* dtostrf(double value, int width, int decimals, char* text) {
  if (!isfinite(value)) return strcpy(text, isnan(value) ? "nan" : "inf");
  const double scale = pow(10, decimals), rounded = floor(fabs(value) * scale + 0.5) / scale;
  return sprintf(text, "%*.*f", width, decimals, value < 0 ? -rounded : rounded), text;
}

#if defined(ESP32) || defined(ESP8266)
#include "vfdsim_esp_core.h"
#endif

#ifdef __cplusplus
#include <algorithm>

// An int32_t is a long on some of these MCUs, so the two sides may differ here where they do not there.
using std::max;
using std::min;
template <typename A, typename B, typename = std::enable_if_t<!std::is_same_v<A, B>>>
std::common_type_t<A, B> min(A a, B b) {
  return b < a ? b : a;
}
template <typename A, typename B, typename = std::enable_if_t<!std::is_same_v<A, B>>>
std::common_type_t<A, B> max(A a, B b) {
  return a < b ? b : a;
}

inline uint16_t makeWord(uint16_t value) { return value; }
inline uint16_t makeWord(uint8_t high, uint8_t low) { return high << 8 | low; }
#define word(...) makeWord(__VA_ARGS__)

inline long map(long x, long from_low, long from_high, long to_low, long to_high) {
  const long run = from_high - from_low;
#ifdef ESP8266
  const long rounding = run / 2;
#else
  const long rounding = 0;
#endif
  return run == 0 ? -1 : ((x - from_low) * (to_high - to_low) + rounding) / run + to_low;
}
inline void randomSeed(unsigned long seed) { srandom(seed); }
inline long random(long limit) { return limit > 0 ? random() % limit : 0; }
inline long random(long lowest, long limit) { return lowest + random(limit - lowest); }
inline void tone(int pin, unsigned hertz, unsigned long milliseconds = 0) { vfdsim_give_pin_away(pin); }

inline bool isAlpha(int c) { return isalpha(c); }
inline bool isAlphaNumeric(int c) { return isalnum(c); }
inline bool isAscii(int c) { return isascii(c); }
inline bool isControl(int c) { return iscntrl(c); }
inline bool isDigit(int c) { return isdigit(c); }
inline bool isHexadecimalDigit(int c) { return isxdigit(c); }
inline bool isLowerCase(int c) { return islower(c); }
inline bool isPrintable(int c) { return isprint(c); }
inline bool isPunct(int c) { return ispunct(c); }
inline bool isSpace(int c) { return isspace(c); }
inline bool isUpperCase(int c) { return isupper(c); }
inline bool isWhitespace(int c) { return isblank(c); }
inline int toLowerCase(int c) { return tolower(c); }
inline int toUpperCase(int c) { return toupper(c); }

#ifdef ARDUINO_ARCH_RP2040
inline struct RP2040 {
  void reboot() { vfdsim_restart(); }
  void restart() { vfdsim_restart(); }
} rp2040;
#endif

#include "vfdsim_print.h"

void setup();
void loop();
#endif
