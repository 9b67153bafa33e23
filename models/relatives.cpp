#include "models/relatives.h"

#include <array>

#include "models/common/derived_spec.h"
#include "models/pt6314/spec.h"

namespace vfdsim {
namespace {

void as_msm9202(ChipSpec& spec) {
  // OKI prints tPRZ as a maximum, which no minimum can stand for.
  set_limits(spec, "serial",
             {{"tC", 500},
              {"tCW", 250},
              {"tDS", 250},
              {"tDH", 250},
              {"tCSS", 250},
              {"tCSW", 250},
              {"tWRSTB", 250},
              {"tRSOFF", 250},
              {"tRSON", 250},
              {"tPRZ", 0}});
}

void as_msm9202_01(ChipSpec& spec) {
  as_msm9202(spec);
  spec.default_rom = "003";
}

void as_upd16311(ChipSpec& spec) { spec.interfaces[0].answer_delay.high = 300 * kNanosecond; }

void as_ht16512(ChipSpec& spec) { spec.interfaces[0].answer_delay = {300 * kNanosecond, 100 * kNanosecond}; }

void as_upd16314(ChipSpec& spec) {
  set_limits(spec, "i80", {{"tCYC8", 200}, {"tCCHR", 100}, {"tDS8", 30}, {"tDH8", 10}});
  spec.fosc.lowest = 350'000;
  spec.fosc.highest = 750'000;
}

void as_ht16514(ChipSpec& spec) {
  as_upd16314(spec);
  for (const std::string_view bus : {"serial", "m68", "i80"}) add_rule(spec, bus, pt6314::kReadyAfterReset);
  for (const std::string_view bus : {"m68", "i80"}) add_rule(spec, bus, pt6314::kSelectHold);
  spec.supplies[0].lowest_millivolts = 2700;
}

void as_ht16514_at_low_supply(ChipSpec& spec) {
  set_limits(spec, "serial",
             {{"tCYK", 1000},
              {"tWHK", 300},
              {"tWLK", 300},
              {"tHSTBK", 150},
              {"tDS", 150},
              {"tDH", 150},
              {"tDKSTB", 750},
              {"tWSTB", 750}});
  set_limits(spec, "m68",
             {{"tCYCE", 1000}, {"PWEH", 450}, {"PWEL", 450}, {"tAS", 60}, {"tAH", 20}, {"tCSHOLD", 40}, {"tDS", 195}});
  add_rule(spec, "m68", pt6314::kHoldAfterRead);
  set_limits(spec, "i80",
             {{"tCYC8", 600},
              {"tCCLW", 50},
              {"tCCLR", 200},
              {"tCCHW", 200},
              {"tCCHR", 200},
              {"tRS8", 30},
              {"tRH8", 20},
              {"tCSHOLD", 40},
              {"tDS8", 60},
              {"tDH8", 20}});
  interface_in(spec, "serial").answer_delay = {300 * kNanosecond, 300 * kNanosecond};
  interface_in(spec, "m68").answer_delay = {360 * kNanosecond, 360 * kNanosecond};
  interface_in(spec, "i80").answer_delay = {140 * kNanosecond, 140 * kNanosecond};
}

constexpr std::array<Twin, 16> kTwins{{
    {"MSM9202", "pt6302", "its own timing limits apply, but for tPRZ, which is not judged; the ROM is the -01's",
     as_msm9202_01},
    {"MSM9202-01", "pt6302", "its own timing limits apply, but for tPRZ, which is not judged", as_msm9202_01},
    {"MSM9202-05", "pt6302", "the MSM9202-01's timing limits apply; its ROM is not known, so the PT6302-001's is shown",
     as_msm9202},
    {"ML9208", "pt6302", "its limits and ROM are not known, so the PT6302's were used"},
    {"uPD16311", "pt6311", "its own timing limits apply", as_upd16311},
    {"TP6311", "pt6311", "its own timing limits apply; its pulse of 14/16 at power-on is not modelled", as_upd16311},
    {"HT16512", "pt6312", "its own timing limits apply; its state at power-on is not known, so the PT6312's was used",
     as_ht16512},
    {"TP6312", "pt6312", "its limits are not known, so the PT6312's were used"},
    {"uPD16312", "pt6312", "its limits are not known, so the PT6312's were used"},
    {"AD16312", "pt6312", "its limits are not known, so the PT6312's were used"},
    {"CS16312", "pt6312", "only its name is known, so the PT6312's commands and limits were used"},
    {"uPD16315", "pt6315", "its limits are not known, so the PT6315's were used"},
    {"HT16515", "pt6315", "its limits are not known, so the PT6315's were used"},
    {"HT16511", "pt6311", "only its name is known, so the PT6311's commands and limits were used"},
    {"uPD16314", "pt6314", "its own timing limits apply; the ROM shown is the PT6314's", as_upd16314},
    {"HT16514", "pt6314",
     "its own timing limits apply, those for 5 V unless --vdd is under 4.5 V; the ROM shown is the PT6314's",
     as_ht16514, as_ht16514_at_low_supply},
}};

constexpr std::array<MissingRelative, 9> kMissing{{
    {"PT6324", "pt6311", "it also has 48 bytes of RAM, but 24 segments on every one of 8 to 16 grids, and 16 x 2 keys"},
    {"PT6318", "pt6311", "one driver gives it the same modes, data setting and addresses; nothing else is known"},
    {"PT6313", "pt6312", "it has 4 to 8 digits of 12 to 8 segments, 8 x 2 keys, and no LEDs or switches"},
    {"PT6301", "pt6302", "it drives two rows of 20 digits, has 16 user patterns, and writes always start at address 0"},
    {"HCS-12SS59T", "pt6302",
     "it is related, but has another command for the number of digits, and a font of segments"},
    {"14-ST-68GINK", "pt6302", "it is related, but has another command for the number of digits, and another font"},
    {"16-SD-13GINK", "8md06inkm",
     "it has the same commands, but 16 digits with 1G on the right, another ROM, a 5 V supply, a 2.4 MHz oscillator "
     "and a reset pulse of 15 us"},
    {"TM1638", "pt6312",
     "it is an LED driver with like commands, but no mode command, 16 bytes of RAM for 8 digits of 10 segments, and 8 "
     "x 3 keys in 4 bytes"},
    {"TM1628", "pt6312",
     "it is an LED driver with like commands, but 14 bytes of RAM for at most 7 digits, and 10 x 2 keys in 5 bytes"},
}};

}  // namespace

std::span<const Twin> twins() { return kTwins; }
std::span<const MissingRelative> missing_relatives() { return kMissing; }

}  // namespace vfdsim
