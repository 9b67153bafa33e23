// An I2C bus with nothing on it.
#pragma once

#include "vfdsim_arduino.h"

class TwoWire : public Stream {
 public:
  constexpr explicit TwoWire(int bus = 0) {}

  bool begin(int address = 0) { return true; }
  bool begin(int data, int clock, uint32_t hertz = 0) { return setSDA(data), setSCL(clock), true; }
  void end() {}
  void setClock(uint32_t hertz) {}
  void setSDA(int pin) { vfdsim_give_pin_away(pin); }
  void setSCL(int pin) { vfdsim_give_pin_away(pin); }
  void beginTransmission(int address) {}
  /// 2 says that no device answered to the address.
  uint8_t endTransmission(bool stop = true) { return vfdsim_yield(), 2; }
  uint8_t requestFrom(int address, int count, int stop = 1) { return vfdsim_yield(), 0; }

  using Print::write;
  size_t write(uint8_t code) override { return 1; }
  int available() override { return vfdsim_yield(), 0; }
  int read() override { return -1; }
  int peek() override { return -1; }
};

inline TwoWire Wire, Wire1;
