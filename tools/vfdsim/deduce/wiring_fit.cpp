#include "tools/vfdsim/deduce/wiring_fit.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <random>

#include "sim/base/text.h"

namespace vfdsim::deduce {
namespace {

constexpr float kUnheardOfForm = 11;
constexpr float kUnknownCharacterCost = 3;
constexpr float kOtherCase = 2.5;
constexpr float kWrongCentre = 0.7F;
constexpr float kWrongPoint = 2;
constexpr float kWire = 0.8F;
constexpr float kOddTie = 4;
constexpr float kClearMargin = 1.4F;

float cost_of(Form::Use use) { return use == Form::Use::kCommonest ? 0 : use == Form::Use::kCommon ? 0.7F : 1.5F; }

/// Glass often joins the halves of a line, and seldom anything else.
float cost_of_tie(std::uint64_t strokes) {
  for (const auto& [one, other] : {std::pair{kA1, kA2}, {kD1, kD2}, {kG1, kG2}, {kI, kL}}) {
    if (strokes == (bit_of(one) | bit_of(other))) return 0;
  }
  return strokes == (bit_of(kH) | bit_of(kM)) || strokes == (bit_of(kJ) | bit_of(kK)) ? 1.5F : kOddTie;
}

std::uint64_t bit_if_wired(std::int8_t segment) { return segment == kUnwired ? 0 : bit_of(segment); }

std::uint64_t segments_ever_lit(const Evidence& evidence) {
  std::uint64_t lit = 0;
  for (const Sample& sample : evidence.samples) lit |= sample.segments;
  return lit;
}

std::string segment_name(std::int8_t segment) { return fmt::format("SG{}", segment + 1); }

}  // namespace

void Evidence::add(const Sample& sample) {
  const auto same = std::ranges::find_if(samples, [&](const Sample& known) {
    return known.character == sample.character && known.segments == sample.segments &&
           known.has_point == sample.has_point;
  });
  if (same == samples.end()) {
    samples.push_back(sample);
  } else {
    same->weight += sample.weight / 4;
  }
}

std::uint64_t segments_of(const Assignment& assignment) {
  std::uint64_t segments = 0;
  for (const std::int8_t segment : assignment) segments |= bit_if_wired(segment);
  return segments;
}

Fitter::Fitter(Shape shape) : shape_(shape), strokes_(strokes_of(shape)) {
  drawing_strokes_ = point_ = static_cast<int>(strokes_.size());
  if (strokes_.back().strokes == bit_of(kCentre)) centre_ = --drawing_strokes_;
  strokes_.push_back({"dp", bit_of(kDp)});
  add_candidate(U' ', 0, 0);
  add_candidate(kAnyCharacter, 0, 0);
  for (const Form& form : usual_forms(shape)) {
    const float cost = cost_of(form.use);
    add_candidate(form.character, form.strokes, cost);
    if (is_letter(form.character)) add_candidate(in_other_case(form.character), form.strokes, cost + kOtherCase);
    const bool is_everyday = is_numeral(form.character) || is_capital(form.character) || form.character == U'-';
    add_candidate(kAnyCharacter, form.strokes, cost + (is_everyday ? 0 : 2));
  }
}

void Fitter::add_candidate(char32_t character, std::uint64_t strokes, float cost) {
  Candidate added{0, strokes >= bit_of(kG1), cost};
  for (int stroke = 0; stroke < drawing_strokes_; ++stroke) {
    if ((strokes & strokes_[stroke].strokes) != 0) added.strokes |= 1U << stroke;
  }
  std::vector<Candidate>& known = candidates_[character];
  const auto same = std::ranges::find(known, added.strokes, &Candidate::strokes);
  if (same == known.end()) {
    known.push_back(added);
  } else {
    same->cost = std::min(same->cost, cost);
  }
}

std::vector<float> Fitter::chances(char32_t character) const {
  if (character == kAnyCharacter || !knows(character)) return {};
  std::vector<float> chances(drawing_strokes_);
  float total = 0;
  for (const Candidate& form : candidates_.at(character)) {
    const float weight = std::exp(-form.cost);
    total += weight;
    for (int stroke = 0; stroke < drawing_strokes_; ++stroke)
      chances[stroke] += ((form.strokes >> stroke) & 1) != 0 ? weight : 0;
  }
  for (float& chance : chances) chance = std::clamp(chance / total, 0.03F, 0.97F);
  return chances;
}

float Fitter::misfit(const Sample& sample, const Assignment& assignment) const {
  std::uint64_t drawing = 0;
  for (int stroke = 0; stroke < drawing_strokes_; ++stroke) drawing |= bit_if_wired(assignment[stroke]);
  const std::uint64_t lit = sample.segments & drawing;
  const auto is_lit = [&](int stroke) { return (sample.segments & bit_if_wired(assignment[stroke])) != 0; };
  const bool point_is_wrong = sample.character != kAnyCharacter && is_lit(point_) != sample.has_point;
  const float point = point_is_wrong && assignment[point_] != kUnwired ? kWrongPoint : 0;
  const auto forms = candidates_.find(sample.character);
  if (forms == candidates_.end()) return point + (lit == 0 ? kUnheardOfForm : kUnknownCharacterCost);

  const bool has_centre = centre_ >= 0 && assignment[centre_] != kUnwired;
  float least = kUnheardOfForm;
  for (const Candidate& form : forms->second) {
    std::uint64_t expected = 0;
    int lacking = 0;
    for (std::uint32_t rest = form.strokes; rest != 0; rest &= rest - 1) {
      const std::int8_t segment = assignment[std::countr_zero(rest)];
      expected |= bit_if_wired(segment);
      lacking += segment == kUnwired ? 1 : 0;
    }
    float cost = form.cost + kWrongStroke * static_cast<float>(std::popcount(expected ^ lit) + lacking);
    if (has_centre && is_lit(centre_) != form.crosses_centre) cost += form.strokes == 0 ? kOddTie : kWrongCentre;
    least = std::min(least, cost);
  }
  return point + least;
}

float Fitter::misfit_of_distance(char32_t one, char32_t other, int strokes_apart) const {
  constexpr float kOfAnUnknownCharacter = 0.8F;
  constexpr float kShareOfRarity = 0.15F;
  if (!knows(one) || !knows(other)) return kOfAnUnknownCharacter;
  float least = kWrongStroke;
  for (const Candidate& first : candidates_.at(one)) {
    for (const Candidate& second : candidates_.at(other)) {
      const int error = std::abs(std::popcount(first.strokes ^ second.strokes) - strokes_apart);
      least = std::min(least, static_cast<float>(error) + kShareOfRarity * (first.cost + second.cost));
    }
  }
  return least;
}

float Fitter::oddness(const Assignment& assignment) const {
  float cost = 0;
  std::uint64_t used = 0;
  for (int stroke = 0; stroke <= point_; ++stroke) {
    const std::uint64_t segment = bit_if_wired(assignment[stroke]);
    for (int earlier = 0; (used & segment) != 0 && earlier < stroke; ++earlier) {
      if (assignment[earlier] != assignment[stroke]) continue;
      cost += stroke >= drawing_strokes_ ? kUnheardOfForm
                                         : cost_of_tie(strokes_[earlier].strokes | strokes_[stroke].strokes);
    }
    cost += (segment & ~used) != 0 ? kWire : segment != 0 ? 0.01F : 0;
    used |= segment;
  }
  return cost;
}

float Fitter::cost(const std::vector<Sample>& samples, const Assignment& assignment) const {
  float cost = oddness(assignment);
  for (const Sample& sample : samples) cost += sample.weight * misfit(sample, assignment);
  return cost;
}

float Fitter::net_cost(const Evidence& evidence, const Assignment& assignment) const {
  float net = cost(evidence.samples, assignment);
  for (std::uint64_t rest = segments_of(assignment); rest != 0; rest &= rest - 1)
    net -= evidence.gain[std::countr_zero(rest)];
  return net;
}

Assignment Fitter::first_guess(const Evidence& evidence) const {
  // By stroke and segment: what wiring the two together saves, against a stroke that is never lit.
  std::vector<std::array<float, kMostSegments>> saving(drawing_strokes_);
  for (const Sample& sample : evidence.samples) {
    const std::vector<float> chance = chances(sample.character);
    for (int stroke = 0; stroke < std::ssize(chance); ++stroke) {
      const float odds = std::log(chance[stroke] / (1 - chance[stroke]));
      for (std::uint64_t rest = sample.segments; rest != 0; rest &= rest - 1)
        saving[stroke][std::countr_zero(rest)] += odds;
    }
  }
  Assignment assignment;
  assignment.fill(kUnwired);
  while (true) {
    const auto row = std::ranges::max_element(saving, {}, [](const auto& one) { return std::ranges::max(one); });
    const auto segment = std::ranges::max_element(*row) - row->begin();
    if ((*row)[segment] <= 0) return assignment;
    assignment[row - saving.begin()] = static_cast<std::int8_t>(segment);
    row->fill(0);
    for (auto& other : saving) other[segment] = 0;
  }
}

Assignment Fitter::improve(const Evidence& evidence, Assignment assignment) const {
  const std::uint64_t lit = segments_ever_lit(evidence);
  float least = net_cost(evidence, assignment);
  bool improved = true;
  const auto keep_if_cheaper = [&](const Assignment& tried) {
    if (tried == assignment) return;
    const float cost = net_cost(evidence, tried);
    if (cost > least - 0.001F) return;
    least = cost;
    assignment = tried;
    improved = true;
  };
  while (std::exchange(improved, false)) {
    for (int stroke = 0; stroke <= point_; ++stroke) {
      for (int other = 0; other < stroke; ++other) {
        Assignment tried = assignment;
        std::swap(tried[stroke], tried[other]);
        keep_if_cheaper(tried);
        // Tied strokes move together.
        tried = assignment;
        for (int moved = 0; moved <= point_ && assignment[stroke] != kUnwired && assignment[other] != kUnwired;
             ++moved) {
          if (assignment[moved] == assignment[stroke]) tried[moved] = assignment[other];
          if (assignment[moved] == assignment[other]) tried[moved] = assignment[stroke];
        }
        if (std::ranges::count(assignment, assignment[stroke]) + std::ranges::count(assignment, assignment[other]) > 2)
          keep_if_cheaper(tried);
      }
      for (int segment = kUnwired; segment < static_cast<int>(std::bit_width(lit)); ++segment) {
        Assignment tried = assignment;
        tried[stroke] = static_cast<std::int8_t>(segment);
        if (segment == kUnwired || (lit & bit_of(segment)) != 0) keep_if_cheaper(tried);
      }
    }
  }
  return assignment;
}

Assignment Fitter::fit(const Evidence& evidence, int restarts) const {
  Assignment best = improve(evidence, first_guess(evidence));
  std::minstd_rand random;  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same input gives the same board
  for (; restarts > 0; --restarts) {
    Assignment shaken = best;
    for (int swaps = 0; swaps < 3; ++swaps) {
      const auto one = random() % strokes_.size();
      std::swap(shaken[one], shaken[random() % strokes_.size()]);
    }
    shaken = improve(evidence, shaken);
    if (net_cost(evidence, shaken) < net_cost(evidence, best) - 0.001F) best = shaken;
  }
  return best;
}

/// One that lights `stroke` and not `other`, or the other way round, in as many fonts as may be.
std::string Fitter::character_that_tells(int stroke, int other) const {
  char32_t best = U'8';
  float clearest = -1;
  for (const auto& [character, forms] : candidates_) {
    const std::vector<float> chance = chances(character);
    if (chance.empty()) continue;
    const float contrast = other < 0 ? chance[stroke] : std::abs(chance[stroke] - chance[other]);
    const float ease = is_numeral(character) ? 1.0F : is_capital(character) ? 0.95F : 0.7F;
    if (contrast * ease <= clearest) continue;
    clearest = contrast * ease;
    best = character;
  }
  return fmt::format("'{}'", to_utf8(best));
}

std::vector<std::string> Fitter::doubts(const Evidence& evidence, const Assignment& assignment) const {
  std::vector<std::string> doubts;
  std::vector<std::string> unseen;
  const float least = net_cost(evidence, assignment);
  const auto is_close = [&](const Assignment& tried) { return net_cost(evidence, tried) < least + kClearMargin; };
  for (int stroke = 0; stroke < drawing_strokes_; ++stroke) {
    const std::string_view name = strokes_[stroke].name;
    if (assignment[stroke] == kUnwired) {
      unseen.push_back(fmt::format("{} ({})", name, character_that_tells(stroke, -1)));
      continue;
    }
    for (int other = 0; other < stroke; ++other) {
      Assignment tried = assignment;
      std::swap(tried[stroke], tried[other]);
      if (tried == assignment || assignment[other] == kUnwired || !is_close(tried)) continue;
      doubts.push_back(fmt::format("{} and {} may be the other way round; a text with {} would settle it.",
                                   strokes_[other].name, name, character_that_tells(stroke, other)));
    }
    for (int segment = kUnwired; segment < kMostSegments; ++segment) {
      Assignment tried = assignment;
      tried[stroke] = static_cast<std::int8_t>(segment);
      const bool is_free =
          segment == kUnwired || (segments_ever_lit(evidence) & ~segments_of(assignment) & bit_of(segment)) != 0;
      if (!is_free || !is_close(tried)) continue;
      doubts.push_back(
          fmt::format("{} may {}; a text with {} would settle it.", name,
                      segment == kUnwired ? "be on another segment" : "be " + segment_name(tried[stroke]) + " instead",
                      character_that_tells(stroke, -1)));
      break;
    }
  }
  if (!unseen.empty()) {
    doubts.push_back(fmt::format(
        "these strokes were never seen, and are left out; each comes with a character that would show it: {}.",
        fmt::join(unseen, ", ")));
  }
  return doubts;
}

StrokeWires Fitter::wiring(const Assignment& assignment, int shift) const {
  StrokeWires wiring;
  for (int stroke = 0; stroke <= point_; ++stroke) {
    if (assignment[stroke] != kUnwired) wiring.push_back({assignment[stroke] + shift, strokes_[stroke].strokes});
  }
  return wiring;
}

}  // namespace vfdsim::deduce
