// An I2C bus with nothing on it.
#pragma once

#include "vfdsim_arduino.h"

class TwoWire : public Stream {
 public:
  constexpr explicit TwoWire(int bus = 0) {}

  template <typename... Pins>
  bool begin(Pins...) {
    return true;
  }
  void end() {}
  void setClock(uint32_t) {}
  void setSDA(int) {}
  void setSCL(int) {}
  void beginTransmission(int address) {}
  /// 2 says that no device answered to the address.
  uint8_t endTransmission(bool stop = true) { return yield(), 2; }
  uint8_t requestFrom(int address, int count, int stop = 1) { return yield(), 0; }

  using Print::write;
  size_t write(uint8_t) override { return 1; }
  int available() override { return yield(), 0; }
  int read() override { return -1; }
  int peek() override { return -1; }
};

inline TwoWire Wire, Wire1;
