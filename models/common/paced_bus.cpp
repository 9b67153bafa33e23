#include "models/common/paced_bus.h"

#include "models/common/column_font.h"
#include "models/common/pin_names.h"

namespace vfdsim::paced {

BusSpec bus() {
  return {"serial", false, {select_pin("CSB"), clock_pin("CLKB"), data_pin("DIN"), reset_pin("RSTB"), supply_pin()}};
}

std::vector<TimingRule> timing(const std::map<TimingRuleNumber, Time>& limits) {
  return {
      {"tC", "CLKB fall", "next CLKB fall", limits.at(kTC), "The shift register runs no faster.",
       "make each clock period {} longer"},
      {"tCW", "CLKB edge", "next CLKB edge", limits.at(kTCW), "A shorter pulse may not shift.",
       "hold CLKB {} longer at each level"},
      {"tDS", "DIN change", "CLKB rise", limits.at(kTDS), "The old bit may be sampled.",
       "set DIN {} earlier before CLKB rises"},
      {"tDH", "CLKB rise", "DIN change", limits.at(kTDH), "The next bit may be sampled.",
       "hold DIN {} longer after CLKB rises"},
      {"tCSS", "CSB fall", "first CLKB rise", limits.at(kTCSS), "The first bit may be missed.",
       "wait {} longer after pulling CSB low"},
      {"tCSH", "last CLKB rise", "CSB rise", limits.at(kTCSH),
       "The chip is still storing the last byte, and may lose it.", "keep CSB low {} longer after the last clock"},
      {"tCSW", "CSB rise", "CSB fall", limits.at(kTCSW), "Two frames may merge into one.",
       "keep CSB high {} longer between frames", Severity::kError, TimingRule::Edges::kSelectOnly},
      {"tDOFF", "8th CLKB rise", "next byte's first clock", limits.at(kTDOFF),
       "The chip is still storing the byte before.", "wait {} longer between the bytes of a frame", Severity::kError,
       TimingRule::Edges::kAfterByte},
      {"tWRSTB", "RSTB fall", "RSTB rise", limits.at(kTWRSTB), "A shorter pulse may not reset everything.",
       "hold RSTB low {} longer"},
      {"tRSOFF", "RSTB rise", "first CLKB rise", limits.at(kTRSOFF), "The chip may still be in reset.",
       "wait {} longer after releasing RSTB"},
  };
}

Controller::Controller(const ChipSpec& spec, const PowerRules& power_rules)
    : Core(spec, spec.interfaces[0], power_rules),
      port_(checker_, deselected_,
            {.clock_cycle = kTC,
             .clock_high = kTCW,
             .clock_low = kTCW,
             .setup = kTDS,
             .hold = kTDH,
             .select_to_rise = kTCSS,
             .select_hold = kTCSH,
             .select_gap = kTCSW},
            interface().bus.msb_first) {}

void Controller::follow_bus(Time now, PinLevels pins) {
  port_.step(now, pins[kCsb] == Logic::kLow, pins[kClkb], pins[kDin], is_running(), *this);
}

void Controller::frame_opened(Time now) {
  transfers_.begin(now);
  expect_command();
}

void Controller::clock_rose(Time now) {
  if (port_.bits() <= 1) time_start_of_byte(now);
}

void Controller::time_start_of_byte(Time now) {
  // A frame's second bit shows that its first was one, and not the clock going to rest.
  if (port_.bytes() == 0 && port_.bits() == 1)
    checker_.measure(kTRSOFF, power_.take_reset_release(), port_.first_rise());
  if (port_.bits() != 0 || port_.bytes() == 0) return;
  // Judged only now, because a fall alone may be the frame's last edge.
  const Time next_byte = port_.clock_idled_low() || port_.last_fall() < byte_ended_ ? now : port_.last_fall();
  if (const Time enough = shorter_gap(); enough != 0) {
    checker_.measure_exception(kTDOFF, byte_ended_, next_byte, enough);
  } else {
    checker_.measure(kTDOFF, byte_ended_, next_byte);
  }
}

void Controller::byte_ended(Time now, Byte byte) {
  scan().advance(now);
  byte_ended_ = now;
  if (port_.bytes() == 1 && port_.clock_idled_low() && checker_.sees_all_edges()) {
    checker_.raise(kClockIdleLow, now, [] { return "CLKB was not high as the frame opened"; });
  }
  take_byte(now, byte);
  transfers_.wrote(now, byte);
}

int Controller::take_entry(Time now, Byte command, int wanted, std::string_view ram) {
  const int entry = wanted % kPatterns;
  if (entry != wanted) {
    checker_.raise(kNoSuchPattern, now, [&] {
      return fmt::format("{0:02X}H names {1}[{2}], which does not exist, and writes {1}[{3}]", command, ram, wanted,
                         entry);
    });
  }
  return entry;
}

void Controller::reset(Time /*now*/) {
  port_.restart_frame();
  expect_command();
}

}  // namespace vfdsim::paced
