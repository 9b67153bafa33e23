#include "testbenches/tests/lockstep/bus_script.h"

#include "models/pt6314/spec.h"
#include "testbenches/lockstep/two_state_bus.h"

namespace vfdsim::lockstep {

BusScript::BusScript(const Setup& setup, Pace pace)
    : bus_(setup.bus()),
      pace_(std::move(pace)),
      writes_at_frame_end_(setup.bench.chip == &pt6314::spec()),
      instants_{{0, TwoStateBus(bus_, {}).idle(), false}} {}

void BusScript::set(int pin, Logic level) {
  if (instants_.back().time != now_) instants_.push_back({now_, pins(), false});
  instants_.back().pins.set(pin, level);
}

void BusScript::pulse_low(int pin) {
  set(pin, Logic::kLow);
  pause(Step::kPulse);
  pause(Step::kWriteEdge);
  set(pin, Logic::kHigh);
  four_bit_ = false;
}

void BusScript::frame(const std::vector<Byte>& bytes, int missing_bits) {
  const int select = bus_.find(PinRole::kSelect);
  const int clock = bus_.find(PinRole::kClock);
  const int data = bus_.find(PinRole::kData);
  rises_.clear();
  pause(Step::kPulse);
  set(select, Logic::kLow);
  for (int bit = 0; bit < 8 * std::ssize(bytes) - missing_bits; ++bit) {
    pause(bit == 0 ? Step::kSetUp : Step::kPulse);
    set(clock, Logic::kLow);
    pause(Step::kPulse);
    const Byte byte = bytes[bit / 8];
    set(data, byte < 0 ? Logic::kZ : to_logic(((byte >> (bus_.msb_first ? 7 - bit % 8 : bit % 8)) & 1) != 0));
    pause(bit % 8 == 7 && !writes_at_frame_end_ ? Step::kWriteEdge : Step::kSetUp);
    set(clock, Logic::kHigh);
    rises_.push_back(now_);
  }
  pause(writes_at_frame_end_ ? Step::kWriteEdge : Step::kSetUp);
  set(select, Logic::kHigh);
}

void BusScript::strobe(bool is_data, Byte byte) {
  const bool is_m68 = bus_.name == "m68";
  const int pin = is_m68 || byte < 0 ? pt6314::kERdSck : pt6314::kRwWr;
  pause(Step::kPulse);
  set(pt6314::kCs, Logic::kLow);
  set(pt6314::kRsStb, to_logic(is_data));
  if (is_m68) set(pt6314::kRwWr, to_logic(byte < 0));
  pause(Step::kSetUp);
  set(pin, to_logic(is_m68));
  pause(Step::kPulse);
  for (int bit = 0; bit < 8; ++bit) set(pt6314::kDb0 + bit, byte < 0 ? Logic::kZ : to_logic(((byte >> bit) & 1) != 0));
  pause(Step::kWriteEdge);
  set(pin, to_logic(!is_m68));
  pause(Step::kSetUp);
  set(pt6314::kCs, Logic::kHigh);
}

void BusScript::access(bool is_data, Byte byte) {
  if (bus_.is_serial()) {
    frame({pt6314::kSyncBits | (byte < 0 ? pt6314::kReadBit : 0) | (is_data ? pt6314::kRsBit : 0), byte});
    return;
  }
  strobe(is_data, byte);
  if (four_bit_) strobe(is_data, byte < 0 ? byte : (byte << 4) & 0xFF);
  if (!is_data && byte >= 0x20 && byte < 0x40) four_bit_ = byte < 0x30;
}

void BusScript::resynchronise() {
  for (int count = 0; count < 3; ++count) strobe(false, 0x38);
  four_bit_ = false;
}

}  // namespace vfdsim::lockstep
