// A stimulus, unless it asks for more repeats than a fuzzer can wait for.
#include "testbenches/stimulus/stimulus.h"

#include "sim/base/error.h"
#include "testbenches/fuzz/exercise.h"
#include "testbenches/stimulus/program.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  double rounds = 1;
  try {
    for (const stimulus::Step& step : stimulus::parse_program("fuzz", input).steps) {
      if (const auto* repeat = std::get_if<stimulus::Repeat>(&step)) rounds *= static_cast<double>(repeat->count);
    }
  } catch (const InputError&) {
    return;
  }
  if (rounds <= 20) exercise([&](const OpenOptions& /*options*/) { return open_stimulus("fuzz", std::string(input)); });
}
