// A trace gives the same results whether it goes through signals or is handed over ahead of the kernel.
#include <gmock/gmock.h>

#include <filesystem>

#include "sim/base/error.h"
#include "testbenches/stimulus/stimulus.h"
#include "testbenches/tests/chips/random_stimulus.h"
#include "testbenches/tests/chips/rig.h"

namespace vfdsim::test {
namespace {

struct Replayed {
  std::string results;
  std::uint64_t deltas;
};

Replayed replay(const ChipSpec& spec, std::unique_ptr<TraceReader> reader, Wires::Kind wires) {
  FreshKernel kernel;
  PinRequest request;
  for (const Interface& interface : spec.interfaces) request.buses.push_back(&interface.bus);
  TraceHost host("host", std::move(reader), "trace", request);
  BenchSetup setup{.chip = &spec, .chip_setup = {.bus = std::string(host.pins().bus->name)}};
  const Time start = setup.conditions.origin = host.facts().start;
  if (spec.keys.strobes > 0) setup.presses.push_back({2, 1, {start + 1 * kMs, start + 17 * kMs}});
  Bench bench("bench", setup);
  host.attach(bench.chip(), wires);
  host.keep_errors();

  std::string results;
  for (const Time look : {start + 700 * kUs, start + 9 * kMs, kForever}) {
    host.run_until(look);
    results += results_of(bench.chip());
    for (const StateField& field : bench.probe().state()) results += testing::PrintToString(field.value);
    results += testing::PrintToString(bench.probe().transfers().current().read);
  }
  return {results, sc_core::sc_delta_count()};
}

TEST(RunningAhead, ChangesNothingInRandomTraffic) {
  for (const ChipSpec* chip : all_chips()) {
    for (const Interface& interface : chip->interfaces) {
      for (unsigned seed = 0; seed < 8; ++seed) {
        const std::string stimulus = random_stimulus(*chip, interface.bus, seed);
        const Replayed in_step = replay(*chip, open_stimulus("random", stimulus), Wires::Kind::kSignals);
        const Replayed ahead = replay(*chip, open_stimulus("random", stimulus), Wires::Kind::kDirect);
        ASSERT_EQ(ahead.results, in_step.results) << stimulus;
        EXPECT_LT(4 * ahead.deltas, in_step.deltas) << "it did not run ahead";
      }
    }
  }
}

TEST(RunningAhead, ChangesNothingInAnyRealTraceOnAnyChip) {
  if (!std::filesystem::is_directory(VFDSIM_SHARED)) GTEST_SKIP() << "the real traces are absent";
  int compared = 0;
  for (const std::string folder :
       {"conformance/traces", "conformance/captures", "field/recordings", "field/inputs", "formats"}) {
    for (const auto& file :
         std::filesystem::recursive_directory_iterator(std::filesystem::path(VFDSIM_SHARED) / folder)) {
      for (const ChipSpec* chip : all_chips()) {
        const auto open = [&] { return open_trace_or_stimulus(file.path(), {}); };
        std::string ahead;
        try {
          ahead = replay(*chip, open(), Wires::Kind::kDirect).results;
        } catch (const InputError&) {
          continue;  // no trace, or not of this chip's pins
        }
        ASSERT_EQ(ahead, replay(*chip, open(), Wires::Kind::kSignals).results) << file.path() << " on " << chip->name;
        ++compared;
      }
    }
  }
  EXPECT_GT(compared, 100);
}

}  // namespace
}  // namespace vfdsim::test
