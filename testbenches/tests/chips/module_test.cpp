// The modules as a SystemC user meets them.
#include <gmock/gmock.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>

#include "models/modules/make_module.h"
#include "testbenches/stimulus/stimulus.h"
#include "testbenches/tests/chips/random_stimulus.h"
#include "testbenches/tests/chips/rig.h"
#include "vfdsim/pt6302.h"
#include "vfdsim/pt6312.h"
#include "vfdsim/replay.h"

namespace vfdsim::test {
namespace {

using sc_core::sc_signal;
using sc_core::sc_start;
using sc_dt::sc_logic;

struct ScratchFile {
  explicit ScratchFile(const std::string& text = "") { std::ofstream(path) << text; }
  ~ScratchFile() { std::filesystem::remove(path); }
  std::string stem = fmt::format("{}vfdsim-module-{}", testing::TempDir(), getpid());
  std::string path = stem + ".vcd";
};

/// Plays a stimulus, with each change of each pin some delta cycles late.
class JitteryHost : public sc_core::sc_module {
 public:
  SC_HAS_PROCESS(JitteryHost);
  JitteryHost(const sc_core::sc_module_name& name, const BusSpec& bus, const std::string& stimulus, unsigned seed)
      : sc_module(name),
        wires("wires", bus.pins.size()),
        feed(open_stimulus("random", stimulus), "random", {.buses = {&bus}}),
        random_(seed) {
    SC_METHOD(step);
    for (auto some = feed.next(); !some.empty(); some = feed.next())
      instants_.insert(instants_.end(), some.begin(), some.end());
  }

  sc_core::sc_vector<sc_signal<sc_logic>> wires;
  PinFeed feed;

 private:
  void step() {
    bool is_late = false;
    for (int pin = 0; pin < std::ssize(wires); ++pin) {
      const sc_logic level = to_sc_logic(instants_[next_].pins[pin]);
      if (wires[pin].read() == level) continue;
      is_late = true;
      if (random_() % 3 == 0) wires[pin].write(level);
    }
    if (is_late) return next_trigger(sc_core::SC_ZERO_TIME);
    if (++next_ < instants_.size()) next_trigger(to_sc_time(instants_[next_].time - simulation_time()));
  }

  std::vector<Instant> instants_;
  std::size_t next_ = 0;
  std::mt19937 random_;
};

/// Two chips on one bus, since each waits for the other's delta cycles too.
std::string run_with_jitter(const ChipSpec& spec, const BusSpec& bus, unsigned seed, const ScratchFile& vcd) {
  FreshKernel kernel;
  JitteryHost host("host", bus, random_stimulus(spec, bus, seed), seed);
  const std::array chips{make_module(spec, "one", {.bus = std::string(bus.name)}),
                         make_module(spec, "two", {.bus = std::string(bus.name)})};
  std::array<sc_signal<Levels>, 2> grids;
  sc_core::sc_trace_file* file = sc_core::sc_create_vcd_trace_file(vcd.stem.c_str());
  file->set_time_unit(1, sc_core::SC_PS);
  for (std::size_t pin = 0; pin < bus.pins.size(); ++pin) {
    if (host.feed.assignment().channels[pin].empty()) continue;
    sc_core::sc_trace(file, *socket_of(*chips[0]).ports().bus[pin], std::string(bus.pins[pin].name));
    for (const auto& chip : chips) socket_of(*chip).ports().bus[pin]->bind(host.wires[pin]);
  }
  // A chip whose outputs are bound must act at once, and the others need not.
  for (unsigned chip = 0; chip < seed % 3; ++chip) chips[chip]->gr.bind(grids[chip]);
  sc_start(to_sc_time(host.feed.facts().end));
  sc_core::sc_close_vcd_trace_file(file);
  EXPECT_EQ(results_of(*chips[0]), results_of(*chips[1]));
  return results_of(*chips[0]);
}

TEST(DeltaCycles, RandomDelaysGiveTheReportOfTheRunsOwnVcd) {
  for (const ChipSpec* spec : all_chips()) {
    for (const Interface& interface : spec->interfaces) {
      for (unsigned seed = 0; seed < 6; ++seed) {
        const ScratchFile vcd;
        const std::string live = run_with_jitter(*spec, interface.bus, seed, vcd);
        FreshKernel kernel;
        const auto chip = make_module(*spec, "chip", {.bus = std::string(interface.bus.name)});
        Replay replay(*chip, vcd.path);
        replay.run();
        ASSERT_EQ(live, results_of(*chip)) << spec->name << " " << interface.bus.name << ", seed " << seed;
      }
    }
  }
}

/// A PT6312 on two-state signals, driven from sc_main.
struct TwoStateBench : testing::Test {
  TwoStateBench() {
    chip.stb(stb);
    chip.clk.bind(clk);
    chip.din(din);
  }

  /// Returns what `answer` was at each rise.
  unsigned shift(unsigned bits, int count, double half_period_ns = 1000) {
    unsigned read = 0;
    for (int bit = 0; bit < count; ++bit) {
      clk = false;
      din = ((bits >> bit) & 1) != 0;
      sc_start(half_period_ns, sc_core::SC_NS);
      read |= (answer.read() ? 1U : 0U) << bit;
      clk = true;
      sc_start(half_period_ns, sc_core::SC_NS);
    }
    return read;
  }

  void select(bool selected) {
    sc_start(2, sc_core::SC_US);
    stb = !selected;
    sc_start(2, sc_core::SC_US);
  }

  FreshKernel kernel;
  sc_signal<bool> stb{"stb", true}, clk{"clk", true}, din{"din"}, answer{"answer"};
  Pt6312 chip{"chip"};
};

TEST_F(TwoStateBench, ASelectThatIsDeltasLateStillOpensTheFrameBeforeTheClockFalls) {
  sc_start(1, sc_core::SC_US);
  clk = false;
  while (sc_core::sc_pending_activity_at_current_time()) sc_start(sc_core::SC_ZERO_TIME);
  stb = false;
  sc_start(200, sc_core::SC_NS);
  clk = true;
  sc_start(1, sc_core::SC_US);
  EXPECT_EQ(chip.timing().at(0).rule, "PWCLK");
  EXPECT_EQ(chip.timing().at(0).shortest, 200 * kNs);
}

TEST_F(TwoStateBench, ReadsThroughAPullUp) {
  sc_signal<Levels> switches("switches", to_levels(0b1001U));
  chip.sw(switches);
  chip.dout(answer);
  select(true);
  shift(0x43, 8);
  EXPECT_EQ(shift(0, 8), 0b1001U);
  EXPECT_EQ(chip.stb.read(), sc_dt::SC_LOGIC_0);
  select(false);
  EXPECT_TRUE(answer.read());
  EXPECT_TRUE(chip.passed());
}

struct EdgeCounter : sc_core::sc_module {
  SC_HAS_PROCESS(EdgeCounter);
  EdgeCounter(const sc_core::sc_module_name& name, sc_core::sc_event_finder& edge) : sc_module(name) {
    SC_METHOD(count);
    sensitive << edge;
    dont_initialize();
  }
  void count() { ++edges; }
  int edges = 0;
};

TEST_F(TwoStateBench, HasEdgeFinders) {
  EdgeCounter rises("rises", chip.clk.pos());
  EdgeCounter falls("falls", chip.stb.neg());
  select(true);
  shift(0x8F, 8);
  EXPECT_EQ(rises.edges, 8);
  EXPECT_EQ(falls.edges, 1);
}

TEST_F(TwoStateBench, ReportsEachFindingUnderItsRule) {
  using Handler = sc_core::sc_report_handler;
  chip.report_findings();
  for (const char* type : {"vfdsim/PWCLK", "vfdsim/dark-display"}) Handler::set_actions(type, sc_core::SC_DO_NOTHING);
  select(true);
  shift(0xC0, 16, 300);
  EXPECT_EQ(Handler::get_count("vfdsim/PWCLK", sc_core::SC_ERROR), 31);
  select(false);
  EXPECT_EQ(Handler::get_count("vfdsim/dark-display"), 0);
  sc_core::sc_stop();
  EXPECT_EQ(Handler::get_count("vfdsim/dark-display", sc_core::SC_WARNING), 1);
  EXPECT_EQ(Handler::get_count("vfdsim/PWCLK"), 31);
}

TEST_F(TwoStateBench, AReportedErrorThrowsByDefault) {
  chip.report_findings();
  select(true);
  EXPECT_THROW(shift(0xC0, 8, 300), sc_core::sc_report);
}

constexpr const char* kTwoTexts = "chip pt6302\nframe 10 41*16\nframe 70\nwait 10ms\nframe 10 42\n";

TEST(Replaying, DoesNotCutTheUsersOwnStartShort) {
  FreshKernel kernel;
  const ScratchFile trace(kTwoTexts);
  Pt6302 chip("chip");
  Replay replay(chip, trace.path);
  EdgeCounter frames("frames", chip.csb.neg());
  sc_start(1, sc_core::SC_SEC);
  EXPECT_EQ(simulation_time(), kSecond);
  EXPECT_EQ(chip.text().at(0)[0], 'B');
  EXPECT_EQ(frames.edges, 3);
}

TEST(Replaying, EndsCleanlyWhenAnotherModuleStops) {
  FreshKernel kernel;
  const ScratchFile trace(kTwoTexts);
  Pt6302 chip("chip");
  Replay replay(chip, trace.path);
  Schedule stopper("stopper");
  stopper.at(5 * kMs, sc_core::sc_stop);
  replay.run();
  replay.run();
  EXPECT_EQ(simulation_time(), 5 * kMs);
  EXPECT_EQ(chip.text().at(0)[0], 'A');
}

TEST(Outputs, FollowResetAtItsVeryTime) {
  FreshKernel kernel;
  const ScratchFile trace("chip pt6302\nframe 43\nwait 1ms\npin RSTB=0\n");
  Pt6302 chip("chip");
  sc_signal<Levels> ports;
  chip.p(ports);
  EdgeCounter changes("changes", chip.p.value_changed());
  Replay(chip, trace.path).run();
  EXPECT_EQ(changes.edges, 2);
  EXPECT_EQ(chip.p.read(), Levels{});
}

}  // namespace
}  // namespace vfdsim::test
