#pragma once

#include <memory>
#include <optional>
#include <string>

#include "sim/os/output_file.h"
#include "testbenches/bench/bench_setup.h"

namespace vfdsim {

class Bench;

struct CrossCheckResult {
  std::uint64_t cycles = 0;
  std::uint64_t bits_read = 0;
  double masked_share = 0;
  std::optional<Occurrence> mismatch;
};

/// --cross-check: a second model and the RTL in lock-step, on the bus of the chip that is being judged.
class CrossCheck {
 public:
  /// To be called before the simulation. Throws InputError for a run that cannot be checked.
  static std::unique_ptr<CrossCheck> attach(Bench& judged, const BenchSetup& setup);

  virtual ~CrossCheck() = default;

  /// On a mismatch, writes a VCD named after `source` in the current folder. It replaces none of `others`.
  virtual CrossCheckResult finish(const std::string& source, const OutputFiles& others) = 0;
};

}  // namespace vfdsim
