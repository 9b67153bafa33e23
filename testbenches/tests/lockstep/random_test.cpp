#include <fmt/core.h>

#include "testbenches/tests/lockstep/environment.h"
#include "testbenches/tests/lockstep/player.h"
#include "testbenches/tests/lockstep/random_traffic.h"

namespace vfdsim::lockstep {
namespace {

struct RandomRun {
  std::string name;  // begins with the chip's
  ChipSetup setup;
  Cycle cycles;
  Watch watch = Watch::kAlways;
};

std::vector<RandomRun> random_runs() {
  const auto pt6314 = [](const char* bus, int grids, std::int64_t fosc, const char* rom, bool dls, bool rl1, bool rl2) {
    return ChipSetup{fosc, rom, bus, grids, {{"DLS", dls}, {"RL1", rl1}, {"RL2", rl2}}};
  };
  std::vector<RandomRun> runs{
      {"pt6302_2MHz", {}, 4'000'000},
      {"pt6302_1500kHz", {.fosc = 1'500'000, .rom = "003"}, 3'000'000},
      {"pt6302_2345679Hz", {.fosc = 2'345'679, .rom = "007"}, 3'000'000},
      {"pt6302_asleep", {.fosc = 2'499'999}, 4'000'000, Watch::kInWindows},
      {"pt6314_serial_20_grids", {}, 1'700'000},
      {"pt6314_serial_40_grids", pt6314("serial", 40, 392'000, "002", false, true, true), 1'700'000},
      {"pt6314_m68_16_grids", pt6314("m68", 16, 500'000, "007", true, true, false), 1'700'000},
      {"pt6314_m68_40_grids", pt6314("m68", 40, 899'999, "001", true, false, false), 1'700'000},
      {"pt6314_i80_24_grids", pt6314("i80", 24, 728'000, "008", false, false, true), 1'700'000},
      {"pt6314_i80_20_grids", pt6314("i80", 20, 560'000, "001", true, true, true), 1'700'000},
      {"pt6314_serial_asleep", pt6314("serial", 16, 560'000, "001", true, false, false), 1'000'000, Watch::kInWindows},
      {"pt6314_m68_asleep", pt6314("m68", 40, 450'001, "001", true, true, false), 1'000'000, Watch::kInWindows},
  };
  for (const std::string chip : {"pt6312", "pt6315"}) {
    runs.push_back({chip + "_500kHz", {}, 4'000'000});
    runs.push_back({chip + "_350kHz", {.fosc = 350'000}, 3'000'000});
    runs.push_back({chip + "_649999Hz", {.fosc = 649'999}, 3'000'000});
    runs.push_back({chip + "_asleep", {.fosc = 456'789}, 2'000'000, Watch::kInWindows});
    runs.push_back({chip + "_asleep_keys_tied", {}, 3'000'000, Watch::kInWindowsKeysTied});
  }
  return runs;
}

class RandomLockstep : public testing::TestWithParam<RandomRun> {};

TEST_P(RandomLockstep, Agrees) {
  const RandomRun& run = GetParam();
  const Cycle cycles = run.cycles * length_percent() / 100;
  auto seed = static_cast<std::uint64_t>(from_environment("VFDSIM_LOCKSTEP_SEED", 0));
  for (const char letter : run.name) seed = 31 * seed + letter;
  lockstep::Setup setup = setup_of(run.name.substr(0, run.name.find('_')), run.setup);
  const RandomTraffic traffic(setup, seed, cycles, run.watch);

  Player player(setup, traffic.script());
  ASSERT_TRUE(player.agrees());
  const Result& result = player.result();
  fmt::print("{}: {} cycles and {} bits read agree; {} of {} pin-cycles masked, {:.2f} %\n", run.name, result.cycles,
             result.bits_read, result.masked_pin_cycles, result.pin_cycles, 100 * result.masked_share());
  EXPECT_GE(result.cycles, run.watch == Watch::kAlways ? cycles : 1);
  EXPECT_LT(result.masked_share(), 0.25);
  if (setup.bench.chip->interfaces[0].read_pins.width > 0) {
    EXPECT_GT(result.bits_read, 0);
  }
}

INSTANTIATE_TEST_SUITE_P(, RandomLockstep, testing::ValuesIn(random_runs()),
                         [](const auto& run) { return run.param.name; });

}  // namespace
}  // namespace vfdsim::lockstep
