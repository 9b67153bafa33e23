#include <filesystem>

#include "tools/vfdsim/commands/commands.h"

extern "C" int sc_main(int argc, char** argv) {
  using namespace vfdsim;
  if (std::filesystem::path(argv[0]).filename().string().starts_with("vfdsim-avr"))
    return run_program(avr_command(), {}, argc, argv);
  const Command program{.name = "vfdsim",
                        .summary =
                            "Judges bus traffic for the PT6302, PT6312, PT6314 and PT6315 VFD controllers and their "
                            "relatives, and shows the display.",
                        .examples = R"(Examples:
  vfdsim firmware Sketch/ --chip pt6302
  vfdsim run capture.sr --chip pt6302
  vfdsim info capture.sr
  vfdsim rules --chip pt6312
  vfdsim test suite.toml --junit results.xml

Exit codes: 0 no error found, 1 a violation or failed expectation, 2 nothing could be judged.)"};
  return run_program(program,
                     {run_command(), firmware_command(), board_command(), info_command(), rules_command(),
                      test_command(), config_command()},
                     argc, argv);
}
