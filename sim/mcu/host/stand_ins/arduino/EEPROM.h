// A memory that is blank at the start of each run.
#pragma once

#include <utility>

#include "vfdsim_arduino.h"

class EEPROMClass {
 public:
  bool begin(size_t size = kSize) {
    size_ = min(size, kSize);
    return true;
  }
  bool commit() { return true; }
  void end() {}
  size_t length() const { return size_; }

  uint8_t& operator[](int address) {
    if (!std::exchange(is_blanked_, true)) memset(bytes_, 0xFF, sizeof bytes_);
    return bytes_[min(static_cast<size_t>(address), kSize)];
  }
  uint8_t read(int address) { return (*this)[address]; }
  void write(int address, uint8_t value) { (*this)[address] = value; }
  void update(int address, uint8_t value) { write(address, value); }

  template <typename T>
  T& get(int address, T& value) {
    for (size_t at = 0; at < sizeof value; ++at) reinterpret_cast<uint8_t*>(&value)[at] = read(address + at);
    return value;
  }
  template <typename T>
  const T& put(int address, const T& value) {
    for (size_t at = 0; at < sizeof value; ++at) write(address + at, reinterpret_cast<const uint8_t*>(&value)[at]);
    return value;
  }

 private:
  static constexpr size_t kSize = 4096;

  uint8_t bytes_[kSize + 1] = {};  // the last stands for every address beyond the end
  size_t size_ = kSize;
  bool is_blanked_ = false;
};

inline EEPROMClass EEPROM;
