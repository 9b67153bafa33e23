// What a display showed over a run, and the file that stores it.
#pragma once

#include <functional>

#include "models/glass/history.h"

namespace vfdsim {

struct TimelineEntry {
  /// A stored line may lack any of these but the text.
  struct Content {
    std::vector<std::string> text;
    LitSegments segments;  // where the text cannot tell them
    std::optional<std::vector<std::string>> leds, icons;
    std::optional<double> brightness;
    bool operator==(const Content&) const = default;
  };

  Time time = 0;
  Content content;
  int line = 0;  // in its file
};

struct StoredTimeline {
  std::string file;
  bool has_every_change = false;  // and not only those of the text
  std::vector<TimelineEntry> entries;
};

/// Throws InputError.
StoredTimeline load_timeline(const std::string& path);
/// One line of the file.
std::string format_timeline_entry(const TimelineEntry& entry, bool has_every_change);

/// Tells each entry as soon as it has stood for a refresh.
class TimelineWatch final : public Viewer {
 public:
  using Listener = std::function<void(const TimelineEntry&, const Picture&)>;

  TimelineWatch(const Probe& probe, const GlassLayout& glass, Time start, bool tells_every_change, Listener listener)
      : probe_(probe),
        glass_(glass),
        start_(start),
        tells_every_change_(tells_every_change),
        listener_(std::move(listener)) {}

  Time look(Time now) override;
  /// The last entry counts however short it was, since the chip would go on showing it.
  void finish(Time end);

 private:
  void notice_change();
  void tell_what_began_by(Time latest);

  const Probe& probe_;
  const GlassLayout& glass_;
  Time start_;
  bool tells_every_change_;
  Listener listener_;

  std::optional<std::uint64_t> progress_;
  Picture picture_;
  TimelineEntry::Content shown_, told_;
  Time frame_ = 0;
  Time text_since_ = 0;
  Time all_since_ = 0;
};

}  // namespace vfdsim
