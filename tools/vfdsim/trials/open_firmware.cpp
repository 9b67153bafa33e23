#include "tools/vfdsim/trials/open_firmware.h"

#include "tools/vfdsim/trials/explore.h"
#include "tools/vfdsim/trials/made_up_search.h"

namespace vfdsim {

Traffic open_firmware_traffic(const FirmwareArguments& arguments) {
  return open_firmware_traffic(build_firmware(arguments));
}

Traffic open_firmware_traffic(Firmware firmware) {
  TrialResults trials;
  if (firmware.program->left_out.makes_up_values) choose_made_up_values(firmware, trials);
  if (firmware.arguments.explore) explore(firmware, trials);
  Traffic traffic = start_firmware(firmware);
  traffic.trials = std::move(trials);
  return traffic;
}

}  // namespace vfdsim
