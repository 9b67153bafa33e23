// Print, Stream and Serial.
#pragma once

#include "vfdsim_string.h"

#define BIN 2
#define OCT 8
#define DEC 10
#define HEX 16
#define SERIAL_8N1 0

class Print;

class Printable {
 public:
  virtual ~Printable() = default;
  virtual size_t printTo(Print& out) const = 0;
};

class Print {
 public:
  virtual ~Print() = default;
  virtual size_t write(uint8_t code) = 0;
  virtual size_t write(const uint8_t* bytes, size_t size) {
    size_t written = 0;
    while (size-- > 0) written += write(*bytes++);
    return written;
  }
  size_t write(const char* bytes, size_t size) { return write(reinterpret_cast<const uint8_t*>(bytes), size); }
  size_t write(const char* text) { return text != nullptr ? write(text, strlen(text)) : 0; }
  template <typename Integer, std::enable_if_t<std::is_integral_v<Integer>, int> = 0>
  size_t write(Integer code) {
    return write(static_cast<uint8_t>(code));
  }
  virtual int availableForWrite() { return 0; }
  virtual void flush() {}

  size_t print(const String& text) { return write(text.c_str(), text.length()); }
  size_t print(const char* text) { return write(text); }
  size_t print(const __FlashStringHelper* text) { return print(String(text)); }
  size_t print(char letter) { return write(static_cast<uint8_t>(letter)); }
  size_t print(const Printable& thing) { return thing.printTo(*this); }
  size_t print(double value, int decimals = 2) {
    constexpr double kLargest = 4294967040.0;
    char digits[40];
    return print(isfinite(value) && fabs(value) > kLargest ? "ovf" : dtostrf(value, 0, min(decimals, 20), digits));
  }
  size_t print(int value, int base = DEC) { return print_integer(value, base); }
  size_t print(unsigned value, int base = DEC) { return print_integer(value, base); }
  size_t print(long value, int base = DEC) { return print_integer(value, base); }
  size_t print(unsigned long value, int base = DEC) { return print_integer(value, base); }
  size_t print(long long value, int base = DEC) { return print_integer(value, base); }
  size_t print(unsigned long long value, int base = DEC) { return print_integer(value, base); }

  size_t println() { return write("\r\n"); }
  size_t println(const char* text) { return println<const char*>(text); }
  template <typename... Arguments>
  size_t println(const Arguments&... arguments) {
    const size_t written = print(arguments...);
    return written + println();
  }

  size_t printf(const char* format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char* text = nullptr;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    if (length < 0) return 0;
    const size_t written = write(text, length);
    free(text);
    return written;
  }

 private:
  template <typename Integer>
  size_t print_integer(Integer value, int base) {
    if (base == 0) return write(static_cast<uint8_t>(value));
    String digits(value, base);
    digits.toUpperCase();
    return print(digits);
  }
};

class Stream : public Print {
 public:
  virtual int available() = 0;
  virtual int read() = 0;
  virtual int peek() = 0;

  void setTimeout(unsigned long milliseconds) { timeout_ = milliseconds; }
  String readString() { return read_until(-1, ~0U); }
  String readStringUntil(char end) { return read_until(static_cast<uint8_t>(end), ~0U); }
  size_t readBytes(void* buffer, size_t size) { return copy(read_until(-1, size), buffer); }
  size_t readBytesUntil(char end, void* buffer, size_t size) {
    return copy(read_until(static_cast<uint8_t>(end), size), buffer);
  }
  long parseInt() { return read_number("-0123456789").toInt(); }
  float parseFloat() { return read_number("-.0123456789").toFloat(); }

 private:
  /// All the input is there from the start, so a wait for more always lasts its whole time.
  int peek_or_wait() { return available() > 0 ? peek() : (delay(timeout_), -1); }

  String read_until(int end, size_t most) {
    String text;
    while (text.length() < most && peek_or_wait() >= 0) {
      const int code = read();
      if (code == end) break;
      text += static_cast<char>(code);
    }
    return text;
  }

  String read_number(const char* characters) {
    String text;
    for (int code = peek_or_wait(); code >= 0; read(), code = peek_or_wait()) {
      const bool belongs = code != 0 && strchr(characters + !text.isEmpty(), code) != nullptr;
      if (!belongs && !text.isEmpty()) break;
      if (belongs) text += static_cast<char>(code);
    }
    return text;
  }

  static size_t copy(const String& text, void* buffer) {
    return memcpy(buffer, text.c_str(), text.length()), text.length();
  }

  unsigned long timeout_ = 1000;
};

/// Only `Serial` is connected.
class HardwareSerial : public Stream {
 public:
  constexpr explicit HardwareSerial(int port = 1) : is_console_(port == 0) {}

  void begin(unsigned long baud = 0, ...) { is_on_ = is_console_; }
  void end() { is_on_ = false; }
  void setDebugOutput(bool is_on) {}
  operator bool() const { return true; }

  int available() override { return next() / 256; }
  int peek() override {
    const int64_t answer = next();
    return answer == 0 ? -1 : answer % 256;
  }
  int read() override {
    const int code = peek();
    if (code >= 0) ++vfdsim_input_taken;
    return code;
  }

  using Print::write;
  size_t write(uint8_t code) override { return write(&code, 1); }
  size_t write(const uint8_t* bytes, size_t size) override {
    if (is_console_) vfdsim_say(VFDSIM_PRINT, bytes, size);
    return size;
  }
  int availableForWrite() override { return 128; }

 private:
  int64_t next() const {
    const int64_t answer = vfdsim_ask(VFDSIM_INPUT, 0, is_on_ ? vfdsim_input_taken : -1);
    if (answer == 0 && vfdsim_has_other_tasks()) vfdsim_yield();
    return answer;
  }

  bool is_console_;
  bool is_on_ = false;
};

inline HardwareSerial Serial(0), Serial1(1), Serial2(2);
