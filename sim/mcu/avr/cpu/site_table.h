#pragma once

#include <array>
#include <span>
#include <unordered_map>
#include <utility>

#include "sim/mcu/avr/cpu/call_stack.h"
#include "sim/mcu/avr/program/line_table.h"
#include "sim/mcu/mcu_program.h"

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
        word, calls, [&](std::uint32_t at) { site = ((site ^ lines_.number_at(at)) * kLargePrime) & ~kInInterrupt; });
    Site& recent = recent_[site % recent_.size()];
    if (std::exchange(recent, site) != site && site != kNoSite && stacks_.size() < kMostSites) {
      if (const auto [stack, is_new] = stacks_.try_emplace(site); is_new)
        for_each_line(word, calls, [&words = stack->second](std::uint32_t at) { words.push_back(at); });
    }
    return is_in_interrupt ? site | kInInterrupt : site;
  }

  /// The addresses of the user's instructions that first led to the site, the innermost first.
  std::vector<Marker> words_of(Site site) const {
    const auto found = stacks_.find(site & ~kInInterrupt);
    return found == stacks_.end() ? std::vector<Marker>{} : found->second;
  }

  /// The innermost line first.
  std::vector<SourceLine> stack_of(Site site) const {
    std::vector<SourceLine> stack;
    for (const Marker word : words_of(site)) {
      for (SourceLine& line : lines_.lines(lines_.number_at(static_cast<std::uint32_t>(word))))
        stack.push_back(std::move(line));
    }
    return stack;
  }

 private:
  static constexpr Site kInInterrupt = Site{1} << 63;

  /// Returns whether they end in an interrupt, whose handler is not the doing of the line that it interrupted.
  bool for_each_line(std::uint32_t word, std::span<const CallStack::Frame> calls, const auto& take) const {
    constexpr int kDeepest = 24;
    int depth = 0;
    const auto add = [&](std::uint32_t at) {
      if (lines_.number_at(at) != 0 && depth++ < kDeepest) take(at);
    };
    add(word);
    auto call = calls.rbegin();
    for (; call != calls.rend() && !call->is_interrupt; ++call) add(call->caller);
    return call != calls.rend();
  }

  const LineTable& lines_;
  std::unordered_map<Site, std::vector<Marker>> stacks_;  // by a hash of their lines
  std::array<Site, 256> recent_{};                        // some of those, to spare looking there
};

}  // namespace vfdsim::avr
