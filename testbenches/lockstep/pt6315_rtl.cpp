#include <Vpt6315.h>

#include "testbenches/lockstep/pt6312_family_rtl.h"

namespace vfdsim::lockstep {

std::unique_ptr<RtlChip> make_pt6315_rtl() { return std::make_unique<Pt6312FamilyRtl<Vpt6315>>(); }

}  // namespace vfdsim::lockstep
