#pragma once

#include <vector>

#include "vfdsim/chip.h"

namespace vfdsim {

/// The display as an eye sees it: a segment glows while its SG and its grid are both high, averaged over a frame.
/// A frame runs from one rise of GR1 to the next.
class Glass : public sc_core::sc_module {
 public:
  sc_core::sc_in<Levels> gr{"gr"};
  sc_core::sc_in<Levels> sg{"sg"};
  Input<Levels> extension_gr{"extension_gr"};  ///< GR25 to GR40.

  explicit Glass(const sc_core::sc_module_name& name);

  /// The share of the last whole frame in which the segment was lit. Both count from 0: GR1, SG1. It is 0 if no frame
  /// is whole yet, or if the scan has stood still for longer than a frame.
  double brightness(int grid, int segment) const;
  /// Whether the segment was x at some time in that frame while its grid was high.
  bool is_unknown(int grid, int segment) const;

 private:
  struct Exposure {
    Time lit = 0;
    bool unknown = false;
  };

  SC_HAS_PROCESS(Glass);
  void follow_pins();
  Exposure last_exposure(int grid, int segment) const;

  std::uint64_t grids_ = 0;
  Levels segments_;
  Time since_ = 0;
  Time frame_began_ = -1;
  Time last_frame_length_ = 0;
  std::vector<Exposure> this_frame_;
  std::vector<Exposure> last_frame_;
};

}  // namespace vfdsim
