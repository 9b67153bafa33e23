#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace vfdsim::avr {

/// The calls that are under way, kept beside the real stack, which cannot be unwound without frame tables.
class CallStack {
 public:
  struct Frame {
    std::uint32_t caller;    // the word address of the call
    unsigned stack_pointer;  // with the return address pushed
    bool is_interrupt = false;
  };

  void call(Frame frame) {
    unwind(frame.stack_pointer + 1);
    frames_.push_back(frame);
  }
  /// The callee's return will end this frame too. A long chain of tail calls keeps only its latest frames.
  void tail_call(Frame frame) {
    constexpr std::size_t kLongestChain = 8;
    unwind(frame.stack_pointer);
    if (frames_.size() >= kLongestChain && (frames_.end() - kLongestChain)->stack_pointer == frame.stack_pointer) {
      frames_.erase(frames_.end() - (kLongestChain - 1));
    }
    frames_.push_back(frame);
  }
  /// Drops the frames below `stack_pointer`, be it after a return or a longjmp().
  void unwind(unsigned stack_pointer) {
    while (!frames_.empty() && frames_.back().stack_pointer < stack_pointer) frames_.pop_back();
  }
  void clear() { frames_.clear(); }
  /// The outermost first.
  std::span<const Frame> frames() const { return frames_; }

 private:
  std::vector<Frame> frames_;
};

}  // namespace vfdsim::avr
