// From the datasheets' register summaries and vector tables.
#include "sim/mcu/avr/spec/pin_interrupt_specs.h"

namespace vfdsim::avr {
namespace {

using External = PinInterruptSpecs::External;
using Group = PinInterruptSpecs::Group;

std::vector<McuPin> whole_port(char port, int count = 8) {
  std::vector<McuPin> pins(count);
  for (int bit = 0; bit < count; ++bit) pins[bit] = {port, bit};
  return pins;
}

/// INT0 and up, in EIMSK and the EIFR below it. `controls` are EICRA and EICRB.
std::vector<External> numbered(const std::vector<McuPin>& pins, int clockless, int enables = 0x3D,
                               std::pair<int, int> controls = {0x69, 0x6A}) {
  std::vector<External> externals;
  for (int number = 0; number < std::ssize(pins); ++number) {
    if (!pins[number].exists()) continue;
    externals.push_back({pins[number], number < 4 ? controls.first : controls.second, 2 * (number % 4),
                         InterruptSource{1 + number, bit_at(enables, number), bit_at(enables - 1, number)},
                         number < clockless});
  }
  return externals;
}

Group mega_group(int number, int first_vector, std::vector<McuPin> pins) {
  return {number < 3 ? 0x6B + number : 0x73,
          std::move(pins),
          {first_vector + number, bit_at(0x68, number), bit_at(0x3B, number)}};
}

/// The old ATmegas and the ATtinys have theirs in GICR or GIMSK, and GIFR.
InterruptSource general(int vector, int bit) { return {vector, bit_at(0x5B, bit), bit_at(0x5A, bit)}; }
External general_int(int number, McuPin pin) { return {pin, 0x55, 2 * number, general(1 + number, 6 + number)}; }

}  // namespace

PinInterruptSpecs pin_interrupt_specs(Family family) {
  const std::vector<McuPin> eight{"D0", "D1", "D2", "D3", "E4", "E5", "E6", "E7"};
  const External int0 = general_int(0, "D2");
  const External int1 = general_int(1, "D3");
  switch (family) {
    case Family::kAtmega328:
      return {
          numbered({"D2", "D3"}, 0),
          {mega_group(0, 3, whole_port('B')), mega_group(1, 3, whole_port('C', 7)), mega_group(2, 3, whole_port('D'))}};
    case Family::kAtmega644:
    case Family::kAtmega1284:
      return {numbered({"D2", "D3", "B2"}, 3),
              {mega_group(0, 4, whole_port('A')), mega_group(1, 4, whole_port('B')), mega_group(2, 4, whole_port('C')),
               mega_group(3, 4, whole_port('D'))}};
    case Family::kAtmega2560:
      return {numbered(eight, 4),
              {mega_group(0, 9, whole_port('B')), mega_group(1, 9, {"E0", "J0", "J1", "J2", "J3", "J4", "J5", "J6"}),
               mega_group(2, 9, whole_port('K'))}};
    case Family::kAtmega32u4:
      return {numbered({"D0", "D1", "D2", "D3", {}, {}, "E6"}, 7), {mega_group(0, 9, whole_port('B'))}};
    case Family::kAtmega128: return {numbered(eight, 4, 0x59, {0x6A, 0x5A})};
    case Family::kAtmega8: return {{int0, int1}};
    case Family::kAtmega16: return {{int0, int1, {"B2", 0x54, 6, general(18, 5), true, true}}};
    case Family::kAtmega32: return {{int0, int1, {"B2", 0x54, 6, general(3, 5), true, true}}};
    case Family::kAttiny13: return {{general_int(0, "B1")}, {{0x35, whole_port('B', 6), general(2, 5)}}};
    case Family::kAttiny85: return {{general_int(0, "B2")}, {{0x35, whole_port('B', 6), general(2, 5)}}};
    case Family::kAttiny84:
      return {{general_int(0, "B2")},
              {{0x32, whole_port('A'), general(2, 4)}, {0x40, whole_port('B', 4), general(3, 5)}}};
    case Family::kAttiny2313:
      return {{int0, int1},
              {{0x40, whole_port('B'), general(11, 5)},
               {0x24, whole_port('A', 3), general(19, 3)},
               {0x25, whole_port('D', 7), general(20, 4)}}};
  }
  return {};
}

}  // namespace vfdsim::avr
