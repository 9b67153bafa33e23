// Each timing rule at its datasheet limit, and 1 ns under it.
#include <fmt/core.h>

#include "models/chips.h"
#include "testbenches/tests/chips/rig.h"

namespace vfdsim::test {
namespace {

/// In `lines`, {0} is the interval under test and {1} is `total` less that interval.
struct Limit {
  std::string chip;
  std::string rule;
  int nanoseconds;
  std::string lines;
  int total = 0;
  Rules also = {};  // rules that time the same two edges
};

std::vector<Limit> pt6302_limits() {
  const std::string chip = "pt6302";
  return {
      {chip, "tC", 1000, "frame 55 low={0} high=500ns", -500},
      {chip, "tCW", 300, "frame 55 low={0} setup=500ns"},
      {chip, "tCW", 300, "frame 55 high={0} setup=500ns"},
      {chip, "tDS", 300, "frame 55 setup={0}"},
      {chip, "tDH", 300, "frame 55 setup={1}", 2000},
      {chip, "tCSS", 300,
       "pin CLKB=0\nwait 1us\npin CSB=0\nwait {0}\npin CLKB=1\nwait 5us\npin CLKB=0\nwait 5us\npin CLKB=1\nwait "
       "20us\npin CSB=1"},
      {chip, "tCSH", 16000, "frame 55 hold={0}"},
      {chip, "tCSH", 16000, "mode 0\nframe 55 hold={0}"},
      {chip, "tCSW", 300, "frame 55\nframe 55 idle={0}"},
      {chip, "tDOFF", 8000, "frame 10 pause:{0} 20 20"},
      {chip, "tDOFF", 8000, "frame 10 20 pause:{0} 20"},
      {chip, "tDOFF", 8000, "frame 20 pause:{0} 01*5 gap=1us"},
      {chip, "tDOFF", 8000, "frame 20 pause:8us 01*5 pause:{0} 01*5 gap=1us"},
      {chip, "tDOFF", 300, "frame 20 pause:8us 01*5 gap={0} setup=500ns", 0, {"tCW"}},
      {chip, "tDOFF", 8000, "mode 0\nframe 10 pause:{0} 20", -1000},
      {chip, "tWRSTB", 300, "reset {0}\nframe 55"},
      {chip, "tRSOFF", 300,
       "pin CLKB=0 CSB=0\nreset\nwait {0}\npin CLKB=1\nwait 5us\npin CLKB=0\nwait 5us\npin CLKB=1\nwait 20us\npin "
       "CSB=1"},
      {chip, "tRSON", 200'000, "pin VDD=0 RSTB=0\nwait 1ms\npin VDD=1\nwait {0}\npin RSTB=1\nframe 55"},
      {chip, "tPOF", 5'000'000, "frame 55\nwait 1us\npin VDD=0\nwait {0}\npin VDD=1\nframe 55"},
  };
}

std::vector<Limit> futaba_limits() {
  const std::string chip = "8md06inkm";
  return {
      {chip, "tC", 2000, "frame E8 low={0} high=1us", -1000},
      {chip, "tCW", 700, "frame E8 low={0}"},
      {chip, "tCW", 700, "frame E8 high={0}"},
      {chip, "tDS", 300, "frame E8 setup={0}"},
      {chip, "tDH", 300, "frame E8 setup={1}", 4000},
      {chip, "tCSS", 1000,
       "pin CLKB=0\nwait 1us\npin CSB=0\nwait {0}\npin CLKB=1\nwait 5us\npin CLKB=0\nwait 5us\npin CLKB=1\nwait "
       "20us\npin CSB=1"},
      {chip, "tCSH", 1000, "frame E8 hold={0}"},
      {chip, "tCSW", 1000, "frame E8\nframe E8 idle={0}"},
      {chip, "tDOFF", 2000, "frame 20 pause:{0} 41"},
      {chip, "tDOFF", 2000, "frame 40 01 pause:{0} 01*4"},
      {chip, "tDOFF", 2000, "mode 0\nframe 20 pause:{0} 41 low=1us high=1us", -1000, {"tC"}},
      {chip, "tWRSTB", 10'000, "reset {0}\nwait 3ms\nframe E8"},
      {chip, "tRSOFF", 2'000'000,
       "pin CLKB=0 CSB=0\nreset 10us\nwait {0}\npin CLKB=1\nwait 5us\npin CLKB=0\nwait 5us\npin CLKB=1\nwait 20us\npin "
       "CSB=1"},
  };
}

/// Where a twin's sheet differs from Princeton's.
std::vector<Limit> twin_limits() {
  return {
      {"MSM9202", "tC", 500, "frame 55 low={0} high=250ns setup=250ns", -250, {"tCW", "tDH"}},
      {"MSM9202", "tCW", 250, "frame 55 low={0} setup=500ns"},
      {"MSM9202", "tDS", 250, "frame 55 setup={0}"},
      {"MSM9202", "tWRSTB", 250, "reset {0}\nframe 55"},
      {"MSM9202", "tCSH", 16000, "frame 55 hold={0}"},
      {"uPD16314 i80", "tCYC8", 200, "command 0C pulse=40ns hold=60ns\ncommand 0C lead=20ns idle={0}", -120},
      {"uPD16314 i80", "tDS8", 30, "command 0C setup={0}"},
      {"uPD16314 i80", "tDH8", 10, "command 0C hold={0}\npin DB7=1"},
      {"HT16514 m68", "tCSHOLD", 20, "command 0C hold={0}\npin CS=1"},
      {"HT16514 i80", "tCSHOLD", 20, "command 0C hold={0}\npin CS=1"},
      {"HT16514 serial", "tREADY", 100'000, "reset\ncommand 0C idle={0}"},
  };
}

std::vector<Limit> pt6312_limits(const std::string& chip) {
  return {
      {chip, "PWCLK", 400, "frame 85 low={0}"},
      {chip, "PWCLK", 400, "frame 85 high={0}"},
      {chip, "PWSTB", 1000, "frame 85\nframe 85 idle={0}"},
      {chip, "tSETUP", 100, "frame 85 setup={0}"},
      {chip, "tHOLD", 100, "frame 85 setup={1}", 2000},
      {chip, "tCLK_STB", 1000, "frame 85 hold={0}"},
      {chip, "tWAIT", 1000, "frame 42 pause:{0} read 1"},
  };
}

std::vector<Limit> pt6314_limits() {
  const std::string serial = "pt6314 serial";
  const std::string m68 = "pt6314 m68";
  const std::string i80 = "pt6314 i80";
  std::vector<Limit> limits{
      {serial, "tCYK", 500, "command 0C low={0} high=250ns", -250},
      {serial, "tWHK", 200, "command 0C high={0}"},
      {serial, "tWLK", 200, "command 0C low={0}"},
      {serial, "tHSTBK", 100, "command 0C lead={0}"},
      {serial, "tDS", 100, "command 0C setup={0}"},
      {serial, "tDH", 100, "command 0C setup={1}", 1000},
      {serial, "tDKSTB", 500, "command 0C hold={0}"},
      {serial, "tWSTB", 500, "command 0C\ncommand 0C idle={0}"},
      {serial, "tWAIT", 1000, "read address gap={0}"},
      {m68, "tCYCE", 500, "command 0C pulse=250ns hold=100ns\ncommand 0C lead=50ns idle={0}", -400},
      {m68, "PWEH", 230, "command 0C pulse={0}"},
      {m68, "PWEH", 230, "read address pulse={0}"},
      {m68, "PWEL", 230, "command 0C hold=100ns\ncommand 0C lead=50ns idle={0}", -150},
      {m68, "tAS", 20, "data 41 lead={0}"},
      {m68, "tAS", 20, "read address lead={0}"},
      {m68, "tAS", 20, "pin CS=1\nwait 1us\npin CS=0\ncommand 0C idle=0 lead={0}"},
      {m68, "tAH", 10, "command 0C hold={0}\npin RS=1"},
      {m68, "tAH", 10, "command 0C hold={0}\npin CS=1"},
      {m68, "tDS", 80, "command 0C setup={0}"},
      {m68, "tDH", 10, "command 0C hold={0}\npin DB0=z"},
      {m68, "tDH", 10, "command 28 hold={0}\npin DB0=1"},
      {i80, "tCYC8", 168, "command 0C pulse=40ns hold=60ns\ncommand 0C lead=20ns idle={0}", -120},
      {i80, "tCCLW", 30, "command 0C pulse={0}"},
      {i80, "tCCLW", 30, "pin CS=1 WR=0\nwait 1us\npin CS=0\nwait {0}\npin WR=1"},
      {i80, "tCCLR", 70, "read address pulse={0}"},
      {i80, "tCCHW", 100, "command 0C hold=60ns\ncommand 0C lead=20ns idle={0}", -80},
      {i80, "tCCHR", 70, "read address hold=30ns\nread address lead=20ns idle={0}", -50},
      {i80, "tRS8", 10, "data 41 lead={0}"},
      {i80, "tRH8", 10, "command 0C hold={0}\npin RS=1"},
      {i80, "tDS8", 55, "command 0C setup={0}"},
      {i80, "tDH8", 55, "command 0C hold={0}\npin DB7=1"},
  };
  for (const std::string& bus : {serial, m68, i80}) {
    const int to_first_edge = bus == serial ? 2000 : 600;
    limits.push_back({bus, "tWRE", 500, "reset {0}\ncommand 0C"});
    limits.push_back({bus, "tRES", 100'000, "pin VDD=0\nwait 1ms\npin VDD=1\nwait {0}\ncommand 0C", -to_first_edge});
    limits.push_back({bus, "tOFF", 1'000'000, "wait 1ms\npin VDD=0\nwait {0}\npin VDD=1\nwait 1ms\ncommand 0C"});
  }
  return limits;
}

std::vector<Limit> all_limits() {
  std::vector<Limit> limits;
  for (const auto& part : {pt6302_limits(), pt6312_limits("pt6312"), pt6312_limits("pt6315"), pt6314_limits(),
                           pt6312_limits("pt6311"), futaba_limits(), twin_limits()}) {
    limits.insert(limits.end(), part.begin(), part.end());
  }
  return limits;
}

/// A negative `total` is the part of the interval that the stimulus's other timings already give.
std::string stimulus_for(const Limit& limit, int interval) {
  return "chip " + limit.chip + "\n" +
         fmt::format(fmt::runtime(limit.lines), fmt::format("{}ns", interval + std::min(limit.total, 0)),
                     fmt::format("{}ns", limit.total - interval));
}

Rules broken_timing_rules(Rig& rig) {
  Rules broken;
  for (const Timing& timing : rig.bench().chip().timing()) {
    if (timing.violations > 0) broken.insert(timing.rule);
  }
  return broken;
}

class TimingLimit : public testing::TestWithParam<std::size_t> {};

TEST_P(TimingLimit, PassesAtItAndFailsOneNanosecondUnder) {
  const Limit limit = all_limits()[GetParam()];
  {
    Rig rig(stimulus_for(limit, limit.nanoseconds));
    EXPECT_EQ(broken_timing_rules(rig.run()), Rules{});
    EXPECT_GT(rig.timing(limit.rule).measured, 0U);
  }
  Rig rig(stimulus_for(limit, limit.nanoseconds - 1));
  Rules expected = limit.also;
  expected.insert(limit.rule);
  EXPECT_EQ(broken_timing_rules(rig.run()), expected);
  EXPECT_EQ(rig.timing(limit.rule).shortest, (limit.nanoseconds - 1) * kNs);
}

INSTANTIATE_TEST_SUITE_P(Datasheet, TimingLimit, testing::Range<std::size_t>(0, all_limits().size()),
                         [](const auto& test) {
                           Limit limit = all_limits()[test.param];
                           std::ranges::replace(limit.chip, ' ', '_');
                           return fmt::format("{}_{}_{}", limit.chip, limit.rule, test.param);
                         });

TEST(TimingLimits, CoverEveryRuleThatLogicCanShow) {
  const std::vector<Limit> limits = all_limits();
  for (const ChipSpec* chip : all_chips()) {
    for (const Interface& interface : chip->interfaces) {
      const std::string name =
          chip->interfaces.size() == 1 ? std::string(chip->name) : fmt::format("{} {}", chip->name, interface.bus.name);
      for (const TimingRule& rule : interface.timing) {
        const bool is_tested = std::ranges::any_of(
            limits, [&](const Limit& limit) { return limit.chip == name && limit.rule == rule.name; });
        EXPECT_EQ(is_tested, rule.name != "tPRZ") << name << " " << rule.name;
      }
    }
  }
}

TEST(ReadingPins, DataThatChangesWithItsClockIsTakenNewWithNoSetup) {
  Rig rig("chip pt6302\nframe 55 setup=0");
  EXPECT_EQ(rig.run().state<int>("duty_16ths"), 13);
  EXPECT_EQ(rig.timing("tDS").shortest, 0);
}

TEST(ReadingPins, ASelectThatRisesWithTheLastClockStillTakesIt) {
  Rig rig("chip pt6302\nframe 55 hold=0");
  EXPECT_EQ(rig.run().state<int>("duty_16ths"), 13);
  EXPECT_EQ(rig.timing("tCSH").shortest, 0);
}

TEST(ReadingPins, ClocksWhileDeselectedAreAnotherDevices) {
  Rig rig("chip pt6302\nrepeat 20\npin CLKB=0 DIN=1\nwait 5ns\npin CLKB=1 DIN=0\nwait 5ns\nend\nframe 55");
  EXPECT_EQ(rig.run().rules(), Rules{});
  EXPECT_EQ(rig.state<int>("duty_16ths"), 13);
}

TEST(ReadingPins, AClockThatPassesThroughZMakesNoEdge) {
  Rig rig(
      "chip pt6302\nwait 1us\npin CSB=0\nrepeat 8\nwait 1us\npin CLKB=0\nwait 1us\npin CLKB=z\nwait 1us\npin "
      "CLKB=1\nend\nwait 1us\npin CSB=1");
  EXPECT_EQ(rig.run().bench().probe().transfers().count(), 0U);
}

TEST(ReadingPins, StartUpBlipsAreHarmlessButLaterOnesAreNot) {
  EXPECT_EQ(Rig("chip pt6302\nframe hold=10ns\nframe bits:0 hold=1us\nframe 55").run().rules(), Rules{});
  EXPECT_EQ(Rig("chip pt6302\nframe 55\nframe bits:0").run().rules(), Rules{"partial-byte"});
}

TEST(ReadingPins, ALevelAtTheStartIsNoEdge) {
  Rig rig("chip pt6302\npin RSTB=0\nwait 100ns\npin RSTB=1\nframe 55");
  EXPECT_EQ(rig.run().timing("tWRSTB").measured, 0U);
}

TEST(ReadingPins, RsThatChangesDuringAStrobeIsNotHeld) {
  Rig rig("chip pt6314 m68\nwait 1us\npin E=1\nwait 500ns\npin RS=1\nwait 500ns\npin E=0");
  EXPECT_EQ(rig.run().rules(Severity::kError), Rules{"tAH"});
}

}  // namespace
}  // namespace vfdsim::test
