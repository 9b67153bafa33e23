// Arduino's SPI library, with what the four cores add to it.
#pragma once

#include "vfdsim_arduino.h"
#include "vfdsim_spi_rates.h"

#define SPI_HAS_TRANSACTION 1
#ifdef ARDUINO_ARCH_RP2040
#define NOPIN 255
#endif
#ifndef VFDSIM_SPI_CLOCK
#define VFDSIM_SPI_CLOCK 0
#endif
#if defined(ESP32) || defined(ESP8266)
// A value for the clock register, which gives the rate that this divider gives on a 16 MHz AVR.
#define VFDSIM_DIVIDER(n) ((5 * (n) / 2 - 1) << 18 | 0x1001)
#else
#define VFDSIM_DIVIDER(n) (n)
#endif
#define SPI_CLOCK_DIV2 VFDSIM_DIVIDER(2)
#define SPI_CLOCK_DIV4 VFDSIM_DIVIDER(4)
#define SPI_CLOCK_DIV8 VFDSIM_DIVIDER(8)
#define SPI_CLOCK_DIV16 VFDSIM_DIVIDER(16)
#define SPI_CLOCK_DIV32 VFDSIM_DIVIDER(32)
#define SPI_CLOCK_DIV64 VFDSIM_DIVIDER(64)
#define SPI_CLOCK_DIV128 VFDSIM_DIVIDER(128)

struct SPISettings {
#if defined(ESP8266)
  constexpr SPISettings() : SPISettings(1000000, LSBFIRST, SPI_MODE0) {}
#elif defined(ESP32)
  constexpr SPISettings() : SPISettings(1000000, MSBFIRST, SPI_MODE0) {}
#else
  constexpr SPISettings() : SPISettings(4000000, MSBFIRST, SPI_MODE0) {}
#endif
  constexpr SPISettings(uint32_t hertz, uint8_t order, uint8_t mode)
      : _clock(hertz), _bitOrder(order), _dataMode(mode) {}

  uint32_t _clock;
  uint8_t _bitOrder;
  uint8_t _dataMode;
};

class SPIClass {
 public:
#ifdef ESP32
  constexpr explicit SPIClass(int bus = HSPI)
      : SPIClass(bus == VSPI ? MOSI : 13, bus == VSPI ? MISO : 12, bus == VSPI ? SCK : 14, bus == VSPI ? SS : 15) {}
#else
  constexpr SPIClass() : SPIClass(MOSI, MISO, SCK, SS) {}
#endif
  constexpr SPIClass(int out, int in, int clock, int select = -1)
      : out_(out), in_(in), clock_(clock), select_(select) {}

  /// In every core but the RP2040's, begin resets some of the settings.
  void begin(bool drives_select = false) {
#if defined(ESP32)
    if (is_on_) return;
    settings_ = {settings_._clock, MSBFIRST, SPI_MODE0};
#elif defined(ESP8266)
    divisor_ = 0;
    settings_ = {1000000, MSBFIRST, static_cast<uint8_t>(settings_._dataMode & SPI_MODE2 ? SPI_MODE3 : SPI_MODE0)};
#elif defined(ARDUINO_ARCH_STM32)
    settings_ = {};
    divisor_ = 0;
#endif
    is_on_ = true;
    drives_select_ = drives_select_ || drives_select;
    claim_pins();
  }
  bool begin(int clock, int in, int out = -1, int select = -1) {
    if (!is_on_ && (clock != -1 || in != -1 || out != -1)) pins(clock, in, out, select);
    return begin(), true;
  }
  void end() { is_on_ = false; }
  bool pins(int clock, int in, int out, int select) {
    clock_ = clock, in_ = in, out_ = out, select_ = select;
    return true;
  }
  bool setSCK(int pin) { return choose_pin(clock_, pin, "SCK", 2); }
  bool setSCLK(int pin) { return setSCK(pin); }
  bool setTX(int pin) { return choose_pin(out_, pin, "TX", 3); }
  bool setMOSI(int pin) { return setTX(pin); }
  bool setRX(int pin) { return choose_pin(in_, pin, "RX", 0); }
  bool setMISO(int pin) { return setRX(pin); }
  bool setCS(int pin) { return choose_pin(select_, pin, "CS", 1); }
  int pinSS() const { return select_; }
  void setHwCs(bool drives_select) {
    drives_select_ = drives_select;
    if (is_on_) claim_pins();
  }

  void beginTransaction(SPISettings settings) {
#if defined(ESP32)
    if (lock_ == nullptr) lock_ = xSemaphoreCreateRecursiveMutex();
    if (xSemaphoreGiveRecursive(lock_))
      vfdsim_differs("call endTransaction after each frame", "an ESP32 hangs in a second beginTransaction");
    xSemaphoreTakeRecursive(lock_, portMAX_DELAY);
#elif defined(ARDUINO_ARCH_STM32)
    // New settings start the SPI afresh, so it needs no begin().
    const bool is_new = !is_on_ || divisor_ != 0 || settings._clock != settings_._clock ||
                        settings._bitOrder != settings_._bitOrder || settings._dataMode != settings_._dataMode;
    settings_ = settings, divisor_ = 0, is_on_ = true;
    if (is_new) return claim_pins();
#endif
    settings_ = settings, divisor_ = 0, apply();
  }
  void endTransaction() {
#ifdef ESP32
    if (lock_ != nullptr) xSemaphoreGiveRecursive(lock_);
#endif
  }
  void usingInterrupt(int number) {}
  void setBitOrder(uint8_t order) { settings_._bitOrder = order; }
  void setDataMode(uint8_t mode) { settings_._dataMode = mode, apply(); }
  void setFrequency(uint32_t hertz) { settings_._clock = hertz, divisor_ = 0; }
  /// The RP2040's core ignores it.
  void setClockDivider(uint32_t divider) {
#if defined(ARDUINO_ARCH_STM32)
    setFrequency(SPISettings()._clock);
    divisor_ = divider;
#elif defined(ESP32) || defined(ESP8266)
    const uint32_t prescaler = (divider >> 18 & 0x1FFF) + 1, count = (divider >> 12 & 0x3F) + 1;
    divisor_ = divider >> 31 ? 1 : prescaler * count;
#endif
  }

  uint8_t transfer(uint8_t value) { return exchange(value, 1, true); }
  uint16_t transfer16(uint16_t value) { return exchange(value, 2, true); }
  uint32_t transfer32(uint32_t value) { return exchange(value, 4, true); }
  void transfer(void* bytes, size_t size) { transfer(bytes, bytes, size); }
  void transfer(const void* sent, void* received, size_t size) {
    if (sent == nullptr) sent = memset(received, 0xFF, size);
    if (size > 0) shift(sent, received, size);
  }
  void transferBytes(const uint8_t* sent, uint8_t* received, uint32_t size) { transfer(sent, received, size); }
  void write(uint8_t value) { exchange(value, 1, false); }
  void write16(uint16_t value) { exchange(value, 2, false); }
  void write32(uint32_t value) { exchange(value, 4, false); }
  void writeBytes(const uint8_t* bytes, uint32_t size) { transfer(bytes, nullptr, size); }

 private:
  void apply() {
    if (is_on_) vfdsim_transfer(setup(), nullptr, nullptr);
  }

  void claim_pins() {
#ifdef ESP32
    for (int16_t* pin : {&clock_, &out_}) *pin = vfdsim_refuses_output(*pin) ? VFDSIM_NO_PIN : *pin;
#endif
    vfdsim_spi spi = setup();
    spi.claims_pins = true;
    vfdsim_transfer(spi, nullptr, nullptr);
  }

  /// On an RP2040, a pin's number modulo 4 gives its role, and bit 3 of it gives its SPI.
  bool choose_pin(int16_t& role, int pin, const char* name, int place_in_four) {
#ifdef ARDUINO_ARCH_RP2040
    const bool is_none = static_cast<uint8_t>(pin) == NOPIN;
    if (pin != role && (is_on_ || (!is_none && (pin % 4 != place_in_four || (pin ^ clock_) & 8)))) {
      char cause[100];
      snprintf(cause, sizeof cause, "the core panics: pin %d cannot be this SPI's %s%s", pin, name,
               is_on_ ? " while it runs" : "");
      vfdsim_crash(cause, "choose one of that SPI's own pins, before begin()");
    }
#endif
    role = pin;
    return true;
  }

  vfdsim_spi setup() const {
    vfdsim_spi spi{clock_, out_, in_ == out_ ? VFDSIM_NO_PIN : in_, drives_select_ ? select_ : VFDSIM_NO_PIN};
    spi.mode = (settings_._dataMode & SPI_MODE2 ? 2 : 0) | (settings_._dataMode & SPI_MODE1);
    spi.lsb_first = settings_._bitOrder == LSBFIRST;
    spi.lead = spi.trail = 1;
    spi.more_lead = spi.more_trail = 2;
#if defined(ARDUINO_ARCH_STM32)
    vfdsim_set_stm32_rate(&spi, VFDSIM_SPI_CLOCK, settings_._clock, divisor_);
    spi.is_fed_by_cpu = true;
#elif defined(ARDUINO_ARCH_RP2040)
    vfdsim_set_rp2040_rate(&spi, settings_._clock);
    spi.is_fed_by_cpu = true;
    spi.more_between_bytes = 3;
#else
    vfdsim_set_esp_rate(&spi, settings_._clock, false);
    if (divisor_ != 0) vfdsim_divide_esp_clock(&spi, divisor_, divisor_);
#endif
    return spi;
  }

  uint32_t exchange(uint32_t value, int size, bool reads) {
    const auto place = [&](int at) { return 8 * (settings_._bitOrder == LSBFIRST ? at : size - 1 - at); };
    uint8_t bytes[4];
    for (int at = 0; at < size; ++at) bytes[at] = value >> place(at);
    shift(bytes, reads ? bytes : nullptr, size);
    value = 0;
    for (int at = 0; at < size; ++at) value |= static_cast<uint32_t>(bytes[at]) << place(at);
    return value;
  }

  void shift(const void* sent, void* received, size_t size) {
    if (!is_on_) vfdsim_crash("it used the SPI before SPI.begin(), so nothing would be sent", "call begin() first");
    vfdsim_spi spi = setup();
    spi.bits = 8 * size;
    vfdsim_transfer(spi, sent, received);
  }

  int16_t out_, in_, clock_, select_;
  SPISettings settings_;
  uint32_t divisor_ = 0;  // of the bus clock, in place of the rate in the settings
#ifdef ESP32
  SemaphoreHandle_t lock_ = nullptr;
#endif
  bool is_on_ = false;
  bool drives_select_ = false;
};

inline SPIClass SPI(MOSI, MISO, SCK, SS);
#ifdef ARDUINO_ARCH_RP2040
using SPIClassRP2040 = SPIClass;
inline SPIClass SPI1(15, 12, 14, 13);
#endif
