#include "sim/trace/pins/channel_index.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

std::optional<int> parse_bit_number(std::string_view text) {
  constexpr int kLargest = 1 << 29;
  const auto number = parse_as<int>(trim(text));
  return number <= kLargest && number >= -kLargest ? number : std::nullopt;
}

std::string scoped_name(const Channel& channel) {
  return channel.scope.empty() ? channel.name : channel.scope + "." + channel.name;
}

/// One bit of a vector that was written bit by bit keeps its number as part of its name.
std::string lone_bit_suffix(const Channel& channel) {
  return channel.has_range && channel.width() == 1 ? fmt::format("[{}]", channel.left) : "";
}

// Some exports turn the spaces of a name into underscores.
std::string loosely_spelled(std::string_view name) {
  std::string loose = to_lower(name);
  std::ranges::replace(loose, ' ', '_');
  return loose;
}

ChannelIndex::Bits bits_of(const Channel& channel, std::size_t number, const std::optional<RangedName>& range) {
  const auto position = [&](int index) {
    return channel.left >= channel.right ? index - channel.right : channel.right - index;
  };
  const int first = range ? position(range->right) : 0;
  const int last = range ? position(range->left) : channel.width() - 1;
  if (std::min(first, last) < 0 || std::max(first, last) >= channel.width()) return {};
  // No pin or bus is this wide; that a vector was named is all a caller needs to know.
  constexpr int kMostBits = 64;
  ChannelIndex::Bits bits;
  for (int step = 0; step <= std::min(std::abs(last - first), kMostBits); ++step) {
    bits.push_back({number, first + (last < first ? -step : step)});
  }
  return bits;
}

}  // namespace

std::optional<RangedName> split_range(std::string_view text) {
  const std::size_t open = text.rfind('[');
  if (!text.ends_with(']') || open == std::string_view::npos || open == 0) return {};
  const std::string_view inside = text.substr(open + 1, text.size() - open - 2);
  const std::size_t colon = inside.find(':');
  const auto left = parse_bit_number(inside.substr(0, colon));
  const auto right = colon == std::string_view::npos ? left : parse_bit_number(inside.substr(colon + 1));
  if (!left || !right) return {};
  return RangedName{trim(text.substr(0, open)), *left, *right};
}

ChannelIndex::ChannelIndex(const std::vector<Channel>& channels)
    : channels_(channels), needs_scope_(channels.size()), ordinal_(channels.size()) {
  struct NameUse {
    std::size_t first;
    std::uint32_t signals;
  };
  const auto differs = [&](std::size_t a, std::size_t b) { return canonical({a, 0}) != canonical({b, 0}); };
  const auto last_part = [](const Channel& channel) {
    return channel.name.substr(channel.name.find_last_of("./") + 1) + lone_bit_suffix(channel);
  };
  std::unordered_map<std::string, NameUse> bare;
  std::unordered_map<std::string, NameUse> scoped;
  for (std::size_t number = 0; number < channels.size(); ++number) {
    const Channel& channel = channels[number];
    NameUse& of_bare = bare.try_emplace(last_part(channel), NameUse{number, 1}).first->second;
    if (differs(of_bare.first, number)) ++of_bare.signals;
    NameUse& of_scoped =
        scoped.try_emplace(scoped_name(channel) + lone_bit_suffix(channel), NameUse{number, 1}).first->second;
    if (differs(of_scoped.first, number)) {
      ordinal_[of_scoped.first] = 1;
      ordinal_[number] = ++of_scoped.signals;
    }
  }
  for (std::size_t number = 0; number < channels.size(); ++number) {
    const Channel& channel = channels[number];
    const bool part_of_a_vector = !lone_bit_suffix(channel).empty() && bare.contains(channel.name);
    needs_scope_[number] = bare.at(last_part(channel)).signals > 1 || part_of_a_vector;
  }
}

std::vector<ChannelIndex::Bits> ChannelIndex::find_spelled(std::string_view name,
                                                           const std::optional<RangedName>& range, bool exactly) const {
  const std::string wanted = exactly ? std::string(name) : loosely_spelled(name);
  std::vector<Bits> found;
  std::set<std::pair<std::size_t, int>> signals;
  bool found_in_full = false;
  for (std::size_t number = 0; number < channels_.size(); ++number) {
    std::string path = scoped_name(channels_[number]);
    if (!exactly) path = loosely_spelled(path);
    if (ordinal_[number] != 0 && !path.ends_with(wanted)) path += fmt::format("@{}", ordinal_[number]);
    if (!path.ends_with(wanted)) continue;
    const bool in_full = path.size() == wanted.size();
    const char before = in_full ? '.' : path[path.size() - wanted.size() - 1];
    if ((before != '.' && before != '/') || (found_in_full && !in_full)) continue;
    Bits bits = bits_of(channels_[number], number, range);
    if (bits.empty()) continue;
    if (in_full && !std::exchange(found_in_full, true)) {
      found.clear();
      signals.clear();
    }
    if (signals.emplace(canonical(bits.front()).channel, bits.front().bit).second) found.push_back(std::move(bits));
  }
  return found;
}

std::vector<ChannelIndex::Bits> ChannelIndex::find(std::string_view text) const {
  const auto range = split_range(text);
  for (const bool exactly : {true, false}) {
    auto found = find_spelled(text, {}, exactly);
    if (found.empty() && range) found = find_spelled(range->name, range, exactly);
    if (!found.empty()) return found;
  }
  return {};
}

std::string ChannelIndex::unranged_name(std::size_t channel) const {
  const std::string name = needs_scope_[channel] ? scoped_name(channels_[channel]) : channels_[channel].name;
  return ordinal_[channel] == 0 ? name : fmt::format("{}@{}", name, ordinal_[channel]);
}

std::string ChannelIndex::name_of(std::size_t channel) const {
  const Channel& described = channels_[channel];
  if (described.width() == 1) return unranged_name(channel) + lone_bit_suffix(described);
  return fmt::format("{}[{}:{}]", unranged_name(channel), described.left, described.right);
}

std::string ChannelIndex::name_of(Tap tap) const {
  const Channel& channel = channels_[tap.channel];
  if (channel.width() == 1) return name_of(tap.channel);
  return fmt::format("{}[{}]", unranged_name(tap.channel), declared_index(channel, tap.bit));
}

std::string ChannelIndex::listing() const {
  constexpr std::size_t kMostListed = 40;
  constexpr std::size_t kLongestName = 200;
  if (channels_.empty()) return "none";
  std::string list;
  for (std::size_t channel = 0; channel < std::min(channels_.size(), kMostListed); ++channel) {
    list += (channel == 0 ? "" : ", ") + printable(name_of(channel).substr(0, kLongestName));
  }
  if (channels_.size() > kMostListed) {
    list += fmt::format(" and {} more (`vfdsim info` lists them)", channels_.size() - kMostListed);
  }
  return list;
}

}  // namespace vfdsim
