#pragma once

#include <span>
#include <unordered_map>

#include "testbenches/firmware/avr/cpu/call_stack.h"
#include "testbenches/firmware/avr/program/line_table.h"

namespace vfdsim::avr {

/// Gives each different way through the user's lines a Site.
class SiteBook {
 public:
  explicit SiteBook(const LineTable& lines) : lines_(lines) {}

  static bool is_in_interrupt(Site site) { return (site & kInInterrupt) != 0; }

  /// `calls` lead to the instruction at `word`, the outermost first.
  Site site_of(std::uint32_t word, std::span<const CallStack::Frame> calls) {
    constexpr std::size_t kDeepest = 24;
    constexpr std::size_t kMostSites = 100'000;
    constexpr Site kLargePrime = 0x100'0000'01B3;
    Site site = kNoSite;
    numbers_.clear();
    const auto add = [&](std::uint32_t number) {
      if (number == 0 || numbers_.size() == kDeepest) return;
      numbers_.push_back(number);
      site = ((site ^ number) * kLargePrime) & ~kInInterrupt;
    };
    add(lines_.number_at(word));
    // What an interrupt's handler does is not the doing of the line that it interrupted.
    auto call = calls.rbegin();
    for (; call != calls.rend() && !call->is_interrupt; ++call) add(lines_.number_at(call->caller));
    if (site != kNoSite && stacks_.size() < kMostSites) stacks_.try_emplace(site, numbers_);
    return call == calls.rend() ? site : site | kInInterrupt;
  }

  /// The innermost line first.
  std::vector<SourceLine> stack_of(Site site) const {
    std::vector<SourceLine> stack;
    const auto found = stacks_.find(site & ~kInInterrupt);
    if (found == stacks_.end()) return stack;
    for (const std::uint32_t number : found->second) {
      for (SourceLine& line : lines_.lines(number)) stack.push_back(std::move(line));
    }
    return stack;
  }

 private:
  static constexpr Site kInInterrupt = Site{1} << 63;

  const LineTable& lines_;
  std::unordered_map<Site, std::vector<std::uint32_t>> stacks_;  // by a hash of the numbers
  std::vector<std::uint32_t> numbers_;
};

}  // namespace vfdsim::avr
