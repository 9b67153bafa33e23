// The MCUs that are simulated, from the datasheets and avr-libc's headers.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "sim/mcu/avr/spec/register_bits.h"

namespace vfdsim::avr {

/// MCUs whose peripherals have the same registers, named after the best-known of them.
enum class Family {
  kAtmega328,
  kAtmega8,
  kAtmega16,
  kAtmega32,
  kAtmega644,
  kAtmega1284,
  kAtmega128,
  kAtmega2560,
  kAtmega32u4,
  kAttiny13,
  kAttiny85,
  kAttiny84,
  kAttiny2313,
};

/// What differs between the AVRs' CPUs.
struct CpuTraits {
  std::uint32_t flash_words;
  std::uint16_t ram_start;
  std::uint16_t ram_end;
  int pc_bytes;
  int vector_words;
  bool multiplies;
  bool writes_single_bits;  // on the oldest, SBI and CBI write back the whole register
};

struct McuSpec {
  struct Spi {
    McuPin ss, mosi, miso, sck;
  };
  struct Usart {
    McuPin rxd, txd;
  };
  struct Control {
    RegisterBits pull_ups_off;
    RegisterBits sleep_enabled;
    RegisterBits sleep_is_idle;
    RegisterBits sleep_stops_clocks;  // power-down or standby
    std::uint16_t clock_prescaler;
  };

  struct Core {
    std::string_view variants;  // the MCUs that run the same programs
    std::uint32_t flash_kibibytes, ram_bytes, eeprom_bytes;
  };

  Family family;
  std::vector<Core> cores;
  std::string_view pins;  // each port's letter and bit numbers
  std::uint16_t ram_start;
  Control control;
  Spi spi;
  std::vector<Usart> usarts;
  std::string_view board;  // the Arduino whose pin names fit it

  /// The ATmega8, 16, 32 and 128, on which a write to PINx toggles nothing and the watchdog has no interrupt.
  bool is_old() const { return control.clock_prescaler == 0; }
};

struct McuType {
  std::string name;
  const McuSpec::Core* core;
  const McuSpec* spec;

  std::vector<McuPin> pins() const;
  /// PB0, PORTB0, PORTB[0], or SS, MOSI, MISO or SCK. Empty if it has no such pin.
  std::optional<McuPin> find_pin(std::string_view pin_name) const;
};

std::vector<std::string> mcu_names();
std::optional<McuType> find_mcu(std::string_view name);

}  // namespace vfdsim::avr
