#pragma once

#include <atomic>
#include <chrono>
#include <memory>
#include <string>

namespace vfdsim {

/// A line on standard error, if that is a terminal and the work takes a while. Of several, only the newest is shown.
class Progress {
 public:
  explicit Progress(std::string label = "Reading");
  ~Progress();

  /// For work of unknown length: shows the time taken, until the result is destroyed.
  static std::unique_ptr<Progress> wait(std::string label);
  static bool is_on_terminal();

  /// With the time left. From any thread.
  void show(double share);
  static void clear();
  /// How far the next older one has come; 1 if it has not said.
  double outer_share() const { return outer_ == nullptr ? 1 : outer_->share_.load(); }

 private:
  using Clock = std::chrono::steady_clock;

  bool is_due();
  static void draw(const std::string& text);

  std::string label_;
  Progress* outer_;
  std::atomic<double> share_ = 1;
  Clock::time_point began_ = Clock::now();
  Clock::time_point shown_ = began_ + std::chrono::milliseconds(500);
  std::shared_ptr<void> ticker_;
};

}  // namespace vfdsim
