#include "tools/library/c/spi_host.h"

#include "sim/base/units.h"

namespace vfdsim {

void clock_spi_bytes(HostedChip& chip, Time& time, Time period, bool msb_first, const std::uint8_t* out,
                     std::uint8_t* in, std::size_t count) {
  const BusSpec& bus = chip.bus();
  if (!bus.is_serial()) refuse("the {} bus is not serial", bus.name);
  if (period < 2 || period > kSecond) refuse("a clock period of {} ps is not between 2 ps and 1 s", period);
  const int clock = bus.find(PinRole::kClock);
  const int data = bus.find(PinRole::kData);
  const int answer = bus.find(PinRole::kReadData) < 0 ? data : bus.find(PinRole::kReadData);
  std::optional<Time> first_unknown;
  for (std::size_t byte = 0; byte < count; ++byte) {
    int taken = 0;
    for (int step = 0; step < 8; ++step, time += period) {
      const int bit = msb_first ? 7 - step : step;
      chip.set(time, clock, Logic::kLow);
      chip.set(time, data, out == nullptr ? Logic::kZ : to_logic(((out[byte] >> bit) & 1) != 0));
      const Time rise = time + period / 2;
      const Logic level = in == nullptr ? Logic::kZ : chip.get(rise, answer);
      if (level == Logic::kX && !first_unknown) first_unknown = rise;
      if (level != Logic::kLow) taken |= 1 << bit;
      chip.set(rise, clock, Logic::kHigh);
    }
    if (in != nullptr) in[byte] = static_cast<std::uint8_t>(taken);
  }
  if (first_unknown) {
    refuse("the answer is x at {}: its output delay is not over, the host drives against it, or its value is unknown",
           format_time(*first_unknown));
  }
}

}  // namespace vfdsim
