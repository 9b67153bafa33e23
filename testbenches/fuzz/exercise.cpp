#include "testbenches/fuzz/exercise.h"

#include <cstdlib>
#include <optional>

#include "sim/base/error.h"
#include "sim/trace/io/byte_source.h"
#include "sim/trace/pins/pin_feed.h"
#include "sim/trace/summary.h"
#include "testbenches/tests/trace/buses.h"

namespace vfdsim::fuzz {
namespace {

void require(bool promise_holds) {
  if (!promise_holds) std::abort();
}

void feed_pins(std::unique_ptr<TraceReader> reader, std::string_view map) {
  const auto thresholds_at = [](const PinSpec&, double supply) { return Thresholds{0.3 * supply, 0.7 * supply}; };
  PinFeed feed(std::move(reader), "fuzz", {test::three_buses(), parse_pin_map(map), {}, 5.0, thresholds_at});
  std::optional<Time> latest;
  for (auto instants = feed.next(); !instants.empty(); instants = feed.next()) {
    for (const Instant& instant : instants) {
      require(latest ? instant.time > *latest : instant.time == feed.facts().start);
      latest = instant.time;
    }
  }
  require(latest && *latest <= feed.facts().end);
}

}  // namespace

void exercise(const std::function<std::unique_ptr<TraceReader>(const OpenOptions&)>& open, std::string_view map) {
  try {
    const TraceSummary summary = summarise(*open({}));
    require(summary.facts.start <= summary.facts.end);
  } catch (const InputError&) {
  }
  try {
    OpenOptions options;
    options.sample_rate = 24'000'000;
    options.reverse_bits = true;
    feed_pins(open(options), map);
  } catch (const InputError&) {
  }
}

void exercise_file(const std::string& bytes, std::string_view map) {
  exercise([&](const OpenOptions& options) { return open_trace(memory_source(bytes), "fuzz", options); }, map);
}

std::vector<std::string> parts_of(std::string_view input) {
  constexpr std::string_view kDivider = "\n----\n";
  constexpr std::size_t kMostParts = 8;
  std::vector<std::string> parts;
  for (std::size_t end = input.find(kDivider); end != std::string_view::npos && parts.size() < kMostParts;
       end = input.find(kDivider)) {
    parts.emplace_back(input.substr(0, end));
    input.remove_prefix(end + kDivider.size());
  }
  parts.emplace_back(input);
  return parts;
}

}  // namespace vfdsim::fuzz

extern "C" int LLVMFuzzerInitialize(int* /*argc*/, char*** /*argv*/) {
  setenv("PATH", "/nonexistent", 1);  // fst2vcd is not ours to fuzz
  return 0;
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  vfdsim::fuzz::run_one({reinterpret_cast<const char*>(data), size});
  return 0;
}

// The chips' tables bring in libsystemc, which will not link without this. libFuzzer's main never calls it.
extern "C" int sc_main(int /*argc*/, char** /*argv*/) { return 1; }
