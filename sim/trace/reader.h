// What every trace format's reader provides.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "sim/base/logic.h"
#include "sim/trace/voltages.h"
#include "vfdsim/time.h"

namespace vfdsim {

struct Channel {
  std::string scope;  // "tb.dut", or empty
  std::string name;   // without scope or range
  int left = 0;       // the declared range, [left:right]
  int right = 0;
  bool has_range = false;
  std::optional<std::size_t> same_as;  // the first channel that is this very signal under another name

  int width() const { return (left > right ? left - right : right - left) + 1; }
};

/// One bit of one channel, counted from the right-hand end.
struct Tap {
  std::size_t channel = 0;
  int bit = 0;
  bool operator==(const Tap&) const = default;
};

struct Change {
  static constexpr std::uint32_t kGapBegins = ~0U;  // in place of a tap: nothing was recorded from here
  static constexpr std::uint32_t kGapEnds = ~1U;
  static constexpr std::uint32_t kTimePasses = ~2U;  // only says that nothing changed before this time

  Time time;
  std::uint32_t tap;
  Logic level;
  bool no_data = false;  // a gap in this tap alone, until its next change; `level` is x
};

struct TraceWarning {
  std::string rule;  // one of kTraceWarningRules
  std::string message;
};

struct TraceFacts {
  std::string format;
  std::string writer;            // a VCD's $version
  std::string chip;              // where the file names one
  std::int64_t sample_rate = 0;  // hertz; 0 where the file gives none
  Time sample_period = 0;        // rounded up
  bool from_analyzer = false;    // sampled, even if the file does not say how fast
  bool shows_release = false;    // a pin that nobody drives would read z or x, and not 0 or 1
  bool host_only = false;  // every level is the host's own, as from a stimulus or firmware: none is a chip's answer
  EdgeTimes edge_times = EdgeTimes::kAll;
  Time start = 0;  // known after the first `read`
  // Final only once the trace is read to its end:
  Time end = 0;
  std::vector<TraceWarning> warnings;
};

/// Opening reads the header. Then `select` is called once, and `read` until it returns 0. All throw InputError.
class TraceReader {
 public:
  virtual ~TraceReader() = default;

  virtual const std::vector<Channel>& channels() const = 0;
  virtual const TraceFacts& facts() const = 0;
  /// No two taps are the same.
  virtual void select(std::span<const Tap> taps) = 0;
  /// Fills the start of `changes`, in time order, and returns how many. A level may be stated again unchanged.
  virtual std::size_t read(std::span<Change> changes) = 0;
  /// Whether the next `read` would have to wait for a pipe's writer.
  virtual bool would_block() const { return false; }
  /// Null unless the levels come from voltages.
  virtual VoltageTrace* voltages() { return nullptr; }
};

}  // namespace vfdsim
