#include "sim/trace/pins/channel_label.h"

#include <algorithm>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

bool is_word_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0; }

std::vector<std::string> words_of_name(std::string_view name) {
  std::string spaced = to_lower(name);
  std::ranges::replace_if(
      spaced, [](char c) { return !is_word_letter(c); }, ' ');
  const std::vector<std::string_view> words = split_words(spaced);
  return {words.begin(), words.end()};
}

std::string squeezed(std::string_view name) {
  std::string letters = to_lower(name);
  std::erase_if(letters, [](char c) { return !is_word_letter(c); });
  return letters;
}

// Only an active-low pin may be named with a mark, as in nCS. On any other pin the mark means the inverted signal.
bool takes_active_low_mark(const PinSpec& pin) {
  if (pin.role == PinRole::kControl) return is_among(pin.name, {"CS", "WR", "RD", "RW"});
  return pin.role == PinRole::kSelect || pin.role == PinRole::kReset ||
         (pin.role == PinRole::kClock && pin.name.ends_with('B'));
}

bool is_marked_spelling(std::string_view core, std::string_view name) {
  if (core.size() != name.size() + 1) return false;
  return (core.starts_with('n') && core.ends_with(name)) || (core.starts_with(name) && core.ends_with('n'));
}

}  // namespace

bool names_a_probe(std::string_view name) {
  const std::string letters = squeezed(name);
  const std::size_t digits_start = letters.find_last_not_of("0123456789") + 1;
  const std::string_view kind = std::string_view(letters).substr(0, digits_start);
  return digits_start < letters.size() &&
         (is_among(kind, {"", "d", "ch", "channel", "dio", "io", "gpio", "gp", "pin", "p"}) ||
          (kind.size() == 2 && kind.front() == 'p'));
}

ChannelLabel::ChannelLabel(std::string_view name) : name_(name) {
  constexpr std::size_t kLongestUseful = 256;
  if (name.empty() || name.size() > kLongestUseful) return;
  std::vector<std::string> words = words_of_name(name);
  const bool marked = name.find_first_of("#~!*") != std::string_view::npos || name.front() == '/' || name.back() == '/';
  add_readings(words, marked);
  if (words.size() < 2) return;
  const std::string last = words.back();
  words.pop_back();
  if (is_among(last, {"b", "l", "bar", "ni", "no"})) add_readings(words, true);
  if (is_among(last, {"i", "o", "io", "pin"}) || names_a_probe(last)) add_readings(words, marked);
}

void ChannelLabel::add_readings(const std::vector<std::string>& words, bool marked_active_low) {
  constexpr std::size_t kMostWordsInAName = 3;
  for (std::size_t first = words.size() - std::min(words.size(), kMostWordsInAName); first < words.size(); ++first) {
    Reading reading{"", "", first > 0, marked_active_low};
    for (std::size_t word = 0; word < words.size(); ++word)
      (word < first ? reading.prefix : reading.core) += words[word];
    if (is_among(reading.prefix, {"n", "not"})) continue;  // an inversion, not a prefix
    if (is_among(reading.prefix, {"i", "o", "io", "pin"}) || names_a_probe(reading.prefix)) reading.prefix.clear();
    readings_.push_back(std::move(reading));
  }
}

bool ChannelLabel::is_listed_for(const PinSpec& pin) const {
  const auto is_this = [&](std::string_view name) { return equal_ignoring_case(name, name_); };
  return is_this(pin.name) || std::ranges::any_of(pin.aliases, is_this);
}

std::optional<NameFit> ChannelLabel::fit(const PinSpec& pin) const {
  if (equal_ignoring_case(name_, pin.name)) return NameFit{Fit::kExact, ""};
  std::optional<NameFit> best;
  const auto offer = [&](Fit fit, const std::string& prefix) {
    if (!best || fit < best->fit) best = NameFit{fit, prefix};
  };
  const bool active_low = takes_active_low_mark(pin);
  const auto compare_with = [&](std::string_view name, Fit bare, Fit prefixed) {
    const std::string letters = squeezed(name);
    for (const Reading& reading : readings_) {
      const bool same = reading.core == letters && (active_low || !reading.marked_active_low);
      if (same || (active_low && is_marked_spelling(reading.core, letters))) {
        offer(reading.prefixed ? prefixed : bare, reading.prefix);
      }
    }
  };
  compare_with(pin.name, Fit::kDecorated, Fit::kPrefixed);
  for (const std::string_view alias : pin.aliases) {
    if (equal_ignoring_case(name_, alias)) offer(Fit::kAlias, "");
    compare_with(alias, Fit::kDecoratedAlias, Fit::kPrefixedAlias);
  }
  return best;
}

}  // namespace vfdsim
