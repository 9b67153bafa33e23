#include "sim/base/dots.h"
#include "vfdsim/pt6314.h"

namespace vfdsim {

ExtensionDriver::ExtensionDriver(const sc_core::sc_module_name& name) : sc_module(name) {
  SC_METHOD(follow_pins);
  sensitive << slk.pos() << latch.pos() << clr;
}

void ExtensionDriver::follow_pins() {
  if (latch.posedge()) latched_ = shifted_;
  if (slk.posedge()) shifted_ = static_cast<std::uint16_t>(shifted_ << 1 | (sdo.read() ? 1 : 0));
  if (gr.size() > 0) gr->write(to_levels(clr.read() ? latched_ : 0U));
}

}  // namespace vfdsim
