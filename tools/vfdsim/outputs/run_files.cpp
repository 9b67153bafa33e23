#include "tools/vfdsim/outputs/run_files.h"

#include <filesystem>

#include "models/roms.h"

namespace vfdsim {

RunFiles::RunFiles(const Plan& plan, const std::string& source) {
  const std::string& rom = plan.bench.chip_setup.rom;
  for (const std::string& input :
       {source, plan.board.file, plan.arguments.expect_timeline, is_built_in_rom(*plan.bench.chip, rom) ? "" : rom})
    all.protect(input);
  for (const std::string& input : plan.other_inputs) all.protect(input);
  const RunArguments& arguments = plan.arguments;
  json = all.open(arguments.json);
  transfers = all.open(arguments.transfers);
  timeline = all.open(arguments.timeline);
  junit = all.open(arguments.junit);
  png = all.open(arguments.png);
  html = all.open(arguments.html);
  patch = all.open(arguments.patch);
  vcd = all.open(arguments.vcd);
  if (vcd != nullptr && vcd->is_regular())
    gtkw = all.open(std::filesystem::path(arguments.vcd).replace_extension(".gtkw"));
}

}  // namespace vfdsim
