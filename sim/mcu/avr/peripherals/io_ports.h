#pragma once

#include <array>
#include <optional>
#include <vector>

#include "sim/mcu/avr/peripherals/outside.h"
#include "sim/mcu/avr/spec/register_map.h"

namespace vfdsim::avr {

/// An MCU's pins: PORTx, DDRx and PINx, and the peripherals' overrides of them.
class Ports : public Peripheral {
 public:
  /// How a peripheral overrides a pin. It drives a level only if the pin's DDR bit is set.
  enum class Override : std::uint8_t { kNone, kLow, kHigh, kInput, kUnknown };
  /// A serial port's override wins over a timer's.
  enum class Overrider { kTimer, kSerial };

  Ports(IoSpace& io, Outside& outside, const McuType& type, const RegisterMap& map);

  /// Takes effect with the next `update`, so that pins can change together.
  void override_pin(McuPin pin, Overrider overrider, Override setting);
  void update(Site site, std::uint32_t spi_byte = 0, std::uint32_t spi_hertz = 0);

  Drive drive_of(McuPin pin) const { return pin_at(pin).drive; }
  bool is_output(McuPin pin) const { return (io_.bytes[port_of(pin).registers.direction] & pin.mask()) != 0; }
  /// Empty while the pin floats, or may carry the chip's answer.
  std::optional<bool> level_of(McuPin pin) const;
  bool carries_answer(McuPin pin) const { return outside_.board().carries_answer(pin_at(pin).number); }
  bool sample(McuPin pin, Time time, Reading reading, Site site) const;
  /// Tells the board that the pin has an interrupt.
  void note_interrupt(McuPin pin) const;
  /// Called with each pin whose `level_of` changes, and whether it is high now.
  void on_edge(std::function<void(McuPin, bool)> observe);
  std::vector<McuPin> outputs() const;

  void reset() override;
  void wake() override;

 private:
  struct Pin {
    int number = -1;  // on the board; -1 if the port lacks this bit
    bool was_output = false;
    std::optional<bool> given;  // by the board
    std::array<Override, 2> overrides{};
    Drive drive = Drive::kFloating;
    Drive earlier_drive = Drive::kFloating;
    Cycle changed_at = -1;
    bool is_high = false;
  };
  struct Port {
    RegisterMap::Port registers{};
    std::array<Pin, 8> pins;
    std::uint8_t output = 0, direction = 0;  // as last seen
    std::uint8_t stale = 0;                  // the pins that the next `update` must look at
  };

  const Port& port_of(McuPin pin) const { return ports_[pin.port - 'A']; }
  const Pin& pin_at(McuPin pin) const { return port_of(pin).pins[pin.bit]; }
  /// A pin that was once an output may be the data pin, released so that the chip can answer on it.
  bool may_carry_answer(const Pin& pin) const { return pin.was_output || outside_.board().carries_answer(pin.number); }
  void connect(Port& port);
  void follow_registers(Port& port);
  void mark_stale(Port& port, unsigned pins);
  void refresh_all(Site site);
  Drive work_out_drive(const Port& port, int bit) const;
  void follow_level(Port& port, int bit);
  std::uint8_t read(const Port& port);
  void take_board_levels();

  Outside& outside_;
  const McuSpec& spec_;
  std::array<Port, 12> ports_;
  std::vector<Port*> stale_ports_;
  std::vector<PinDrive> changes_;
  Cause cause_;  // a member, since it is too large to clear for each edge
  std::function<void(McuPin, bool)> edge_observer_;
};

}  // namespace vfdsim::avr
