// Texts that come without a time: the user's, in the order shown, and the program's own strings.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/vfdsim/deduce/text_match.h"

namespace vfdsim::deduce {
namespace {

using Entry = DisplayHistory::Entry;

std::vector<const Entry*> lit_entries(const DisplayHistory& traffic) {
  std::vector<const Entry*> entries;
  for (const Entry& entry : traffic.entries()) {
    if (entry.is_lit) entries.push_back(&entry);
  }
  return entries;
}

void sort_by_gain(std::vector<Matching>& matchings) {
  std::ranges::stable_sort(matchings, std::greater{}, &Matching::gain);
}

/// For each statement, the times at which it may have been true.
std::vector<Round> rounds_in_order(const std::vector<Statement>& statements, const DisplayHistory& traffic,
                                   const TextMatcher& matcher) {
  constexpr std::size_t kMostTimes = 80;
  std::vector<Round> rounds;
  for (const Statement& statement : statements) {
    Round round{.follows_the_last = !rounds.empty() && !statement.time};
    for (const Entry* entry : statement.time ? std::vector<const Entry*>{} : lit_entries(traffic)) {
      Statement& rival = round.rivals.emplace_back(statement);
      rival.time = entry->from;
      rival.lit = entry->segments;
    }
    if (statement.time) round.rivals = {statement};
    matcher.keep_likeliest(round.rivals, kMostTimes);
    rounds.push_back(std::move(round));
  }
  return rounds;
}

/// The different pictures that stood longest, those with the most digits first.
std::vector<const Entry*> pictures_to_explain(const DisplayHistory& traffic, const TextMatcher& matcher) {
  constexpr std::size_t kMostPictures = 8;
  std::vector<const Entry*> entries = lit_entries(traffic);
  std::ranges::stable_sort(entries, std::greater{}, [](const Entry* entry) {
    return std::bit_width(static_cast<std::uint64_t>(entry->to - entry->from));
  });
  std::vector<const Entry*> pictures;
  for (const Entry* entry : entries) {
    if (pictures.size() < kMostPictures && std::ranges::count(pictures, entry->segments, &Entry::segments) == 0)
      pictures.push_back(entry);
  }
  std::ranges::stable_sort(pictures, std::greater{},
                           [&](const Entry* entry) { return matcher.count_lit(entry->segments); });
  return pictures;
}

/// The strings, and the parts of them that scrolling would show, that fill the lit digits but for a few of icons.
std::vector<Statement> strings_that_fill(const Entry& picture, std::size_t lit,
                                         const std::vector<std::string>& strings) {
  constexpr std::size_t kMostIconPlaces = 2;
  constexpr std::size_t kFewestCharacters = 2;
  constexpr float kPartHandicap = 1;
  const auto takes_a_digit = [](char character) {
    return std::string_view(" .:").find(character) == std::string_view::npos;
  };
  std::vector<Statement> rivals;
  for (const std::string_view whole : strings) {
    for (std::size_t first = 0; first < whole.size(); ++first) {
      std::size_t characters = 0;
      for (std::size_t last = first; last < whole.size() && takes_a_digit(whole[first]) && characters < lit; ++last) {
        if (!takes_a_digit(whole[last])) continue;
        ++characters;
        const std::string_view part = whole.substr(first, last - first + 1);
        const bool is_whole = characters == static_cast<std::size_t>(std::ranges::count_if(whole, takes_a_digit));
        if (characters + kMostIconPlaces < lit || characters < (is_whole ? kFewestCharacters : 2 * kFewestCharacters))
          continue;
        rivals.push_back({fmt::format("\"{}\"", part), from_utf8(part), picture.from, picture.segments,
                          is_whole ? 0 : kPartHandicap});
      }
    }
  }
  return rivals;
}

/// The best for each way to divide the segments into digits.
std::vector<Matching> match_strings(const std::vector<std::string>& strings, const DisplayHistory& traffic,
                                    const Fitter& fitter) {
  constexpr std::size_t kMostRivals = 24;
  constexpr std::size_t kBreadth = 16;
  std::vector<Matching> best;
  for (const TextMatcher& matcher : TextMatcher::all_for(fitter, traffic.ever_lit())) {
    std::vector<Round> rounds;
    for (const Entry* picture : pictures_to_explain(traffic, matcher)) {
      rounds.push_back({strings_that_fill(*picture, matcher.count_lit(picture->segments), strings), true});
      matcher.keep_likeliest(rounds.back().rivals, kMostRivals);
    }
    if (const std::vector<Matching> found = matcher.match(rounds, kBreadth); !found.empty()) best.push_back(found[0]);
  }
  sort_by_gain(best);
  return best;
}

}  // namespace

Deduction deduce_in_order(const std::vector<Statement>& statements, Shape shape, const DisplayHistory& traffic,
                          int segments) {
  constexpr std::size_t kBreadth = 120;
  constexpr std::size_t kMostTried = 4;
  if (std::ranges::all_of(statements, [](const Statement& one) { return one.time.has_value(); }))
    return deduce_from(statements, shape, traffic, segments);
  const Fitter fitter(shape);
  std::vector<Matching> matchings;
  for (const TextMatcher& matcher : TextMatcher::all_for(fitter, traffic.ever_lit()))
    std::ranges::move(matcher.match(rounds_in_order(statements, traffic, matcher), kBreadth), back_inserter(matchings));
  sort_by_gain(matchings);
  if (matchings.size() > kMostTried) matchings.resize(kMostTried);
  std::string cause = "no series of the pictures that were lit looks like them";
  for (const Matching& matching : matchings) {
    std::vector<std::string> times;
    for (const Statement& statement : matching.statements) times.push_back(format_time(statement.time.value_or(0)));
    const std::string taken = fmt::format("the texts were taken as those shown from {}", fmt::join(times, ", "));
    try {
      Deduction deduction = deduce_from(matching.statements, shape, traffic, segments);
      deduction.doubts.push_back(taken + "; TEXT@TIME would say otherwise.");
      return deduction;
    } catch (const InputError& error) {
      if (&matching == matchings.data()) cause = fmt::format("at best {}, and then {}", taken, error.what());
    }
  }
  refuse(
      "the texts of --shows were not found in that order: {}\n  Firmware may need a longer --for; or give each text "
      "its time, as TEXT@TIME",
      cause);
}

std::optional<Deduction> guess_from_strings(const std::vector<std::string>& strings, const DisplayHistory& traffic,
                                            Shape shape, int segments) {
  constexpr float kLeastGain = 0.45F;  // for each character
  constexpr float kLeastSupport = 10;  // bits: a thousand to one
  constexpr float kBitsToChooseAText = 4;
  const std::vector<Matching> matchings = match_strings(strings, traffic, Fitter(shape));
  if (matchings.empty() || matchings[0].gain < kLeastGain * static_cast<float>(matchings[0].characters)) return {};
  const std::vector<Statement>& statements = matchings[0].statements;
  try {
    Deduction deduction = deduce_from(statements, shape, traffic, segments);
    std::vector<std::string_view> names;
    for (const Statement& statement : statements) {
      deduction.support -= kBitsToChooseAText * (1 + statement.handicap);
      names.push_back(statement.name);
    }
    if (deduction.support < kLeastSupport) return {};
    deduction.guessed_from = "the program's strings";
    deduction.doubts.insert(
        deduction.doubts.begin(),
        fmt::format("all of this is a guess, from the program's strings {}; --shows would settle it.",
                    fmt::join(names, ", ")));
    return deduction;
  } catch (const InputError&) {
    return {};
  }
}

}  // namespace vfdsim::deduce
