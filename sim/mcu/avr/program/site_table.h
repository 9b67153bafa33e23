#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <utility>

#include "sim/mcu/avr/cpu/call_stack.h"
#include "sim/mcu/avr/program/line_table.h"

namespace vfdsim::avr {

/// Gives each different way through the user's lines a Site.
class SiteTable {
 public:
  explicit SiteTable(const LineTable& lines) : lines_(lines) {}

  static bool is_in_interrupt(Site site) { return (site & kInInterrupt) != 0; }

  /// `calls` lead to the instruction at `word`, the outermost first.
  Site site_of(std::uint32_t word, std::span<const CallStack::Frame> calls) {
    constexpr std::size_t kMostSites = 100'000;
    constexpr Site kLargePrime = 0x100'0000'01B3;
    Site site = kNoSite;
    const bool is_in_interrupt = for_each_line(
        word, calls, [&](std::uint32_t number) { site = ((site ^ number) * kLargePrime) & ~kInInterrupt; });
    Site& recent = recent_[site % recent_.size()];
    if (std::exchange(recent, site) != site && site != kNoSite && stacks_.size() < kMostSites) {
      if (const auto [stack, is_new] = stacks_.try_emplace(site); is_new)
        for_each_line(word, calls, [&numbers = stack->second](std::uint32_t number) { numbers.push_back(number); });
    }
    return is_in_interrupt ? site | kInInterrupt : site;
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

  /// Returns whether they end in an interrupt, whose handler is not the doing of the line that it interrupted.
  bool for_each_line(std::uint32_t word, std::span<const CallStack::Frame> calls, const auto& take) const {
    constexpr int kDeepest = 24;
    int depth = 0;
    const auto add = [&](std::uint32_t number) {
      if (number != 0 && depth++ < kDeepest) take(number);
    };
    add(lines_.number_at(word));
    auto call = calls.rbegin();
    for (; call != calls.rend() && !call->is_interrupt; ++call) add(lines_.number_at(call->caller));
    return call != calls.rend();
  }

  const LineTable& lines_;
  std::unordered_map<Site, std::vector<std::uint32_t>> stacks_;  // by a hash of the numbers
  std::array<Site, 256> recent_{};                               // some of those, to spare looking there
};

}  // namespace vfdsim::avr
