#pragma once

#include <array>
#include <vector>

#include "sim/mcu/avr/spec/mcu_spec.h"

namespace vfdsim::avr {

struct TimerSpec {
  enum class Kind {
    kEightBits,
    kSixteenBits,
    kHighSpeed,  // the ATtiny85's Timer1: `capture` is OCR1C, and `mode_bits` are CTC1, PWM1A and PWM1B
  };
  enum class Dividers {
    kFive,   // 1, 8, 64, 256, 1024, and a pin's two edges
    kSeven,  // 1, 8, 32, 64, 128, 256, 1024
    kPowersOfTwo,
  };
  struct Channel {
    int compare;       // OCRnx
    int output_mode;   // the register of COMnx
    int output_shift;  // and the place of COMnx0
    RegisterBits force;
    McuPin pin;
    InterruptSource interrupt;
  };
  struct Prescaler {
    Dividers dividers = Dividers::kFive;
    RegisterBits reset;
    RegisterBits hold;         // TSM
    RegisterBits other_clock;  // a watch crystal, or the PLL
  };

  int number;
  Kind kind;
  int count;    // TCNTn
  int capture;  // ICRn
  int clock_select;
  std::array<RegisterBits, 4> mode_bits;  // WGMn0 first
  Prescaler prescaler;
  RegisterBits powered_off;
  InterruptSource overflow;
  InterruptSource captured;
  std::vector<Channel> channels;
};

std::vector<TimerSpec> timer_specs(Family family);

}  // namespace vfdsim::avr
