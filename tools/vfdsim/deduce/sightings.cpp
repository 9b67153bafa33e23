#include "tools/vfdsim/deduce/sightings.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include <set>
#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim::deduce {
namespace {

constexpr std::string_view kWhatToCheck = "check the texts, their times and --type";

bool holds(const std::u32string& characters, char32_t character) {
  return characters.find(character) != std::u32string::npos;
}

bool is_usual(const Sighting& sighting) {
  return holds(sighting.readings, sighting.stated) ||
         (is_letter(sighting.stated) && holds(sighting.readings, in_other_case(sighting.stated)));
}

bool can_look_alike(char32_t one, char32_t other, Shape shape) {
  if (one == other || (is_letter(one) && in_other_case(one) == other)) return true;
  return std::ranges::any_of(usual_forms(shape), [&](const Form& form) {
    return form.character == one && holds(read_strokes(form.strokes, shape, {}), other);
  });
}

int strokes_off(const Sighting& sighting, Shape shape) {
  auto fewest = static_cast<int>(kStrokes);
  for (const Form& form : usual_forms(shape)) {
    if (form.character == sighting.stated ||
        (is_letter(form.character) && in_other_case(form.character) == sighting.stated))
      fewest = std::min(fewest, static_cast<int>(name_strokes(form.strokes ^ sighting.strokes, shape).size()));
  }
  return fewest;
}

std::string in_words(char32_t character) {
  return character == U' ' ? "nothing" : fmt::format("'{}'", to_utf8(character));
}

[[noreturn]] void refuse_pair(const Sighting& one, const Sighting& other, const std::string& how) {
  const std::string who = one.statement == other.statement
                              ? one.statement->name + " contradicts itself"
                              : one.statement->name + " contradicts " + other.statement->name;
  refuse("{}: {}; {}", who, how, kWhatToCheck);
}

/// Names the statements that bear the wiring out.
[[noreturn]] void refuse_against_the_rest(const Statement& odd, const std::vector<Sighting>& sightings, Shape shape) {
  std::vector<std::string_view> others;
  std::u32string reading;
  for (const Sighting& sighting : sightings) {
    if (sighting.statement == &odd) {
      reading += sighting.readings[0];
    } else if (sighting.digit == 0) {
      others.push_back(sighting.statement->name);
    }
  }
  const std::string who = others.empty() ? fmt::format("{} fits no {} glass", odd.name, name_of(shape))
                                         : fmt::format("{} contradicts {}", odd.name, fmt::join(others, " and "));
  refuse("{}: by the wiring that fits best, the display read \"{}\" then; {}", who, to_utf8(reading), kWhatToCheck);
}

/// Whether no font would draw the stated character so.
bool is_another_character(const Sighting& sighting, const Fitter& fitter) {
  const char32_t reading = sighting.readings[0];
  if (sighting.stated == U' ' || reading == U' ') return true;
  if (is_numeral(sighting.stated))
    return fitter.shape() == Shape::kSevenSegment || is_numeral(reading) ||
           (reading != kUnnamedCharacter && strokes_off(sighting, fitter.shape()) > 2);
  // Seven strokes are too few to give each letter a form of its own.
  return fitter.shape() != Shape::kSevenSegment && is_letter(sighting.stated) &&
         (is_numeral(reading) || is_capital(reading)) && strokes_off(sighting, fitter.shape()) > 1;
}

/// The statements that are drawn oddly, the oddest first.
std::vector<std::pair<double, const Statement*>> rank_by_oddness(const std::vector<Sighting>& sightings,
                                                                 const Fitter& fitter) {
  std::map<const Statement*, std::pair<int, int>> counts;  // odd, and all
  for (const Sighting& sighting : sightings) {
    if (!fitter.knows(sighting.stated) || (sighting.stated == U' ' && is_usual(sighting))) continue;
    auto& [odd, all] = counts[sighting.statement];
    odd += is_usual(sighting) ? 0 : 1;
    ++all;
  }
  std::vector<std::pair<double, const Statement*>> ranked;
  for (const auto& [statement, count] : counts) {
    if (count.first > 0) ranked.emplace_back(count.first / (count.second + 1.0), statement);
  }
  std::ranges::sort(ranked, std::greater{});
  return ranked;
}

}  // namespace

void refuse_plain_contradictions(const std::vector<Statement>& statements, Shape shape) {
  const auto characters_of = [](std::u32string text) {
    std::erase_if(text, [](char32_t one) { return holds(U" .:", one); });
    return text;
  };
  for (auto one = statements.begin(); one != statements.end(); ++one) {
    const std::u32string text = characters_of(one->text);
    if (!text.empty() && std::ranges::count(one->lit, 0) == std::ssize(one->lit))
      refuse("{}: nothing is lit at that time; without --shows, the times at which the segments changed are listed",
             one->name);
    for (auto other = statements.begin(); other != one; ++other) {
      const auto are_alike = [&](char32_t a, char32_t b) { return can_look_alike(a, b, shape); };
      if (one->lit == other->lit && !std::ranges::equal(text, characters_of(other->text), are_alike))
        refuse("{} contradicts {}: the same segments are lit for both", one->name, other->name);
    }
  }
}

void refuse_contradictions(const std::vector<Sighting>& sightings, const Fitter& fitter) {
  for (const auto& [oddness, statement] : rank_by_oddness(sightings, fitter)) {
    if (oddness > 0.5) refuse_against_the_rest(*statement, sightings, fitter.shape());
    for (const Sighting& odd : sightings) {
      if (odd.statement != statement || is_usual(odd) || !fitter.knows(odd.stated)) continue;
      const bool is_another = is_another_character(odd, fitter);
      for (const Sighting& other : sightings) {
        if (other.stated == odd.stated && other.strokes != odd.strokes && odd.stated != U' ') {
          refuse_pair(
              odd, other,
              fmt::format(
                  "digit {} of the first and digit {} of the second are both said to show {}, but light different "
                  "strokes{}",
                  odd.digit + 1, other.digit + 1, in_words(odd.stated),
                  odd.readings[0] == kUnnamedCharacter ? "" : "; the former shows " + in_words(odd.readings[0])));
        }
        if (is_another && other.strokes == odd.strokes && is_usual(other) && odd.strokes != 0) {
          refuse_pair(
              odd, other,
              fmt::format(
                  "digit {} of the first is said to show {}, but lights the same strokes as the {} of the second",
                  odd.digit + 1, in_words(odd.stated), in_words(other.stated)));
        }
      }
      if (is_another) refuse_against_the_rest(*statement, sightings, fitter.shape());
    }
  }
}

float support_from(const std::vector<Sighting>& sightings, Shape shape) {
  const float usual_form = shape == Shape::kSevenSegment ? 5 : 9;
  constexpr float kOddForm = -3;
  std::set<char32_t> characters;
  std::set<std::pair<int, char32_t>> on_digits;
  float support = 0;
  for (const Sighting& sighting : sightings) {
    if (sighting.stated == U' ' || !on_digits.emplace(sighting.digit, sighting.stated).second) continue;
    const bool is_new = characters.insert(sighting.stated).second;
    support += !is_new ? usual_form - 1 : is_usual(sighting) ? usual_form : kOddForm;
  }
  return support;
}

void add_own_characters(const std::vector<Sighting>& sightings, const Fitter& fitter, Deduction& deduction) {
  std::vector<Form>& forms = deduction.glass.characters;
  const auto add = [&](char32_t character, std::uint64_t strokes) {
    const auto is_same = [&](const Form& form) { return form.character == character && form.strokes == strokes; };
    if (std::ranges::any_of(forms, is_same)) return false;
    forms.push_back({character, strokes});
    return true;
  };
  for (const Sighting& sighting : sightings) {
    const char32_t reading = sighting.readings[0];
    if (reading == sighting.stated || sighting.strokes == 0) continue;
    const auto is_seen = [&](bool alike) {
      return std::ranges::any_of(sightings, [&](const Sighting& other) {
        return other.stated == reading && (other.strokes == sighting.strokes) == alike;
      });
    };
    // A numeral keeps its form, unless this font has another for it.
    const bool keeps_reading = is_seen(true) || (is_numeral(reading) && !is_seen(false));
    if (keeps_reading && holds(sighting.readings, sighting.stated)) continue;
    if (keeps_reading) add(reading, sighting.strokes);
    if (add(sighting.stated, sighting.strokes) && !is_usual(sighting) && fitter.knows(sighting.stated)) {
      deduction.doubts.push_back(fmt::format(
          "\"{}\" is no usual form of {}, and is taken as this font's own; check {}.",
          list_strokes(sighting.strokes, fitter.shape()), in_words(sighting.stated), sighting.statement->name));
    }
  }
}

}  // namespace vfdsim::deduce
