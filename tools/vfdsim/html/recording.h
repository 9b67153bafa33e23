#pragma once

#include <deque>
#include <map>
#include <string>
#include <vector>

#include "models/glass/names.h"
#include "sim/chip/probe.h"

namespace vfdsim {

/// What the HTML page shows of a run. Its size does not depend on the trace's length.
class Recording : public Observer {
 public:
  struct Moment {
    Time time;
    Picture picture;
    std::optional<Picture> blinked;  // in the other half of its blink
  };

  struct Row {
    Time time;
    std::string bytes;
    std::string text;
  };

  struct Edge {
    Time time;
    PinLevels pins;
  };

  /// The pins about one violation.
  struct Excerpt {
    Time from;
    Time to;
    Time limit;
    Time view_from;
    Time view_to;
    std::vector<Edge> edges;
  };

  Recording(Probe& probe, std::vector<BoardKey> keys);
  void finish(Time end);

  /// Keeps only the last moment of each ever longer span, until at most `most` are left.
  void thin_moments(std::size_t most);
  /// Keeps about half as many transfers.
  void thin_rows();

  const std::vector<Moment>& moments() const { return moments_; }
  /// The longest time for which a change of the display may be missing.
  Time resolution() const { return span_ == 1 ? 0 : span_; }
  const std::vector<Row>& first_rows() const { return first_rows_; }
  const std::deque<Row>& last_rows() const { return last_rows_; }
  /// By rule, in the order of its finding's occurrences.
  const std::map<std::string, std::vector<Excerpt>, std::less<>>& excerpts() const { return excerpts_; }

 private:
  void on_pins(Time now, PinLevels pins) override;
  void on_transfer(const Transfer& transfer, const std::string& text) override;
  void on_reset(Time now) override { note_picture(now); }
  void on_violation(std::string_view rule, Time from, Time to, Time limit) override;
  void note_picture(Time now);
  bool in_one_span(Time a, Time b) const;

  const Probe& probe_;
  std::vector<BoardKey> keys_;
  Time span_ = 1;
  std::vector<Moment> moments_;
  std::vector<Row> first_rows_;
  std::deque<Row> last_rows_;
  std::deque<Edge> recent_edges_;
  std::map<std::string, std::vector<Excerpt>, std::less<>> excerpts_;
  std::vector<Excerpt*> growing_;
};

}  // namespace vfdsim
