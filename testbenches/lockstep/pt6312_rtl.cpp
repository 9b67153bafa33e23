#include <Vpt6312.h>

#include "testbenches/lockstep/pt6312_family_rtl.h"

namespace vfdsim::lockstep {

std::unique_ptr<RtlChip> make_pt6312_rtl() { return std::make_unique<Pt6312FamilyRtl<Vpt6312>>(); }

}  // namespace vfdsim::lockstep
