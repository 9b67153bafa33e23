#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "sim/trace/pins/pin_feed.h"
#include "sim/trace/vcd/vcd_writer.h"
#include "testbenches/bench/bench.h"

namespace vfdsim {

/// Writes a bench's waveform: the bus, its bytes and their meaning, the outputs and what they show, and a marker for
/// each rule.
class WaveDump : public sc_core::sc_module, private Observer {
 public:
  enum class Group { kTransfers, kBus, kDecoded, kShown, kOutputs, kMarkers };
  enum class Kind { kBits, kNumber, kText };

  struct Entry {
    Group group;
    std::string name;
    int width;
    Kind kind;
  };

  struct Hooks {
    /// What a grid of this picture reads as. Without it, no character is dumped.
    std::function<std::u32string(const Picture& picture, int grid)> read_grid;
    /// Told once, if the file is on its way to gigabytes.
    std::function<void(const std::string& message)> warn;
  };

  WaveDump(const sc_core::sc_module_name& name, Bench& bench, const PinAssignment& pins, OutputFile& file, Span span,
           Hooks hooks = {});

  void finish(Time end) { writer_.finish(end); }

  /// What was dumped, for a viewer's save file.
  const std::vector<Entry>& entries() const { return entries_; }
  static std::string path_of(const Entry& entry);
  static std::string marker_name(std::string_view rule);
  const VcdWriter& writer() const { return writer_; }
  /// The highest that was ever lit, from 1.
  int grids_lit() const { return grids_lit_; }
  Time frame_time() const { return bench_.probe().frame_time(); }
  Time longest_transfer() const { return longest_transfer_; }

 private:
  using Signal = VcdWriter::Signal;

  SC_HAS_PROCESS(WaveDump);
  Signal declare(Group group, std::string_view name, int width, Kind kind = Kind::kBits);
  void declare_outputs();
  void follow_outputs();
  void name_what_is_shown(Time now, std::uint64_t grids);
  void watch_size(Time now);

  void on_pins(Time now, PinLevels pins) override;
  void on_byte(Time now, Byte byte) override;
  void on_transfer(const Transfer& transfer, const std::string& text) override;
  void on_reset(Time /*now*/) override { picture_.reset(); }
  void on_finding(std::string_view rule) override;

  Bench& bench_;
  VcdWriter writer_;
  std::string path_;
  Span span_;
  Hooks hooks_;
  std::vector<Entry> entries_;

  std::vector<std::pair<int, Signal>> bus_pins_;
  Signal transfer_ = 0;
  Signal bus_byte_ = 0;
  Signal digit_ = 0;
  Signal character_ = 0;
  Signal byte_ = 0;
  Signal byte_strobe_ = 0;
  Signal grids_ = 0;
  Signal read_pins_ = 0;
  const sc_core::sc_signal<Levels>* own_grids_ = nullptr;
  const sc_core::sc_signal<Levels>* extension_grids_ = nullptr;
  std::vector<std::pair<const sc_core::sc_signal<Levels>*, Signal>> groups_;
  std::vector<std::pair<const sc_core::sc_signal<bool>*, Signal>> single_pins_;
  std::vector<const sc_core::sc_signal<sc_dt::sc_logic>*> read_signals_;
  std::map<std::string_view, Signal> markers_;
  std::vector<std::pair<Signal, Time>> pulses_;  // high until the bus next changes
  std::vector<std::pair<Time, Byte>> bytes_;     // of the transfer under way, as each was complete
  std::optional<Picture> picture_;               // until the bus may have changed it
  std::uint64_t grids_named_ = ~std::uint64_t{0};
  int grids_lit_ = 0;
  Time longest_transfer_ = 0;
};

}  // namespace vfdsim
