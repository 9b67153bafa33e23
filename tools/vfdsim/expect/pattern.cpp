#include "tools/vfdsim/expect/pattern.h"

#include "sim/base/error.h"
#include "sim/base/text.h"

namespace vfdsim {

class Pattern::Parser {
 public:
  explicit Parser(std::u32string_view text) : rest_(text) {}

  Steps parse() {
    Steps steps = alternatives(0);
    if (!rest_.empty()) refuse("the pattern has a ) with no (");
    return steps;
  }

 private:
  using Kind = Step::Kind;
  static constexpr int kMostSteps = 4000;
  static constexpr int kDeepestNesting = 50;

  static Steps fork(std::ptrdiff_t first, std::ptrdiff_t second) {
    return {{Kind::kFork, {}, false, static_cast<int>(first), static_cast<int>(second)}};
  }

  static void append(Steps& steps, std::initializer_list<Steps> parts) {
    for (const Steps& part : parts) steps.insert(steps.end(), part.begin(), part.end());
    if (steps.size() > kMostSteps) refuse("the pattern is too long, with its repetitions written out");
  }

  bool take(std::u32string_view start) {
    if (!rest_.starts_with(start)) return false;
    rest_.remove_prefix(start.size());
    return true;
  }

  char32_t take_any(std::string_view if_none) {
    if (rest_.empty()) refuse("the pattern {}", if_none);
    return std::exchange(rest_, rest_.substr(1)).front();
  }

  Steps alternatives(int depth) {
    if (depth > kDeepestNesting) refuse("the pattern's brackets are nested too deeply");
    Steps steps = sequence(depth);
    while (take(U"|")) {
      const Steps left = std::exchange(steps, {});
      const Steps right = sequence(depth);
      append(steps, {fork(1, std::ssize(left) + 2), left, fork(std::ssize(right) + 1, std::ssize(right) + 1), right});
    }
    return steps;
  }

  Steps sequence(int depth) {
    Steps steps;
    while (!rest_.empty() && rest_[0] != U'|' && rest_[0] != U')') append(steps, {repeated(atom(depth))});
    return steps;
  }

  /// Returns -1 if no number follows.
  int number() {
    int value = -1;
    while (!rest_.empty() && is_numeral(rest_[0]))
      value = std::min(std::max(value, 0) * 10 + static_cast<int>(take_any("") - U'0'), kMostSteps + 1);
    return value;
  }

  Steps repeated(const Steps& once) {
    int least = 0;
    int most = -1;  // without limit
    if (take(U"{")) {
      least = number();
      most = take(U",") ? number() : least;
      if (least < 0 || (most >= 0 && most < least) || !take(U"}"))
        refuse("write the pattern's count as {{2}}, {{2,}} or {{2,4}}");
    } else if (take(U"+")) {
      least = 1;
    } else if (take(U"?")) {
      most = 1;
    } else if (!take(U"*")) {
      return once;
    }
    take(U"?");  // a lazy repetition matches the same texts
    if (once.empty()) return once;
    const std::ptrdiff_t size = std::ssize(once);
    Steps steps;
    for (int count = 0; count < least; ++count) append(steps, {once});
    for (int count = least; count < most; ++count) append(steps, {fork(1, size + 1), once});
    if (most < 0) append(steps, {fork(1, size + 2), once, fork(-size - 1, -size - 1)});
    return steps;
  }

  Steps atom(int depth) {
    if (take(U"(?:") || take(U"(")) {
      if (take(U"?")) refuse("the pattern may not have flags or look around");
      Steps steps = alternatives(depth + 1);
      if (!take(U")")) refuse("the pattern has a ( with no )");
      return steps;
    }
    if (take(U"[")) return {set()};
    if (take(U".")) return {{Kind::kSet, {}, true}};
    if (take(U"^")) return {{Kind::kStart}};
    if (take(U"$")) return {{Kind::kEnd}};
    if (std::u32string_view(U"*+?{").find(rest_[0]) != std::u32string_view::npos)
      refuse("the pattern's {0} has nothing to repeat; the character itself is \\{0}", to_utf8(rest_[0]));
    return {character()};
  }

  Step character() {
    const bool is_escaped = take(U"\\");
    const char32_t sign = take_any(is_escaped ? "ends with a \\" : "has a [ with no ]");
    if (!is_escaped || !(is_letter(sign) || is_numeral(sign))) return {Kind::kCharacter, {sign, sign}};
    for (const auto& [letter, ranges] : {std::pair{U'd', U"09"}, {U'w', U"09AZ__az"}, {U's', U"  \t\r"}}) {
      if (sign == letter || sign == in_other_case(letter)) return {Kind::kSet, ranges, sign != letter};
    }
    refuse(R"(the pattern may not have \{}; it may have \d, \w, \s, \D, \W and \S)", to_utf8(sign));
  }

  Step set() {
    Step set{Kind::kSet, {}, take(U"^")};
    do {
      if (rest_.starts_with(U"[:")) refuse(R"(the pattern may not have [:NAME:]; write \d, \w, \s or a range)");
      Step member = character();
      if (member.is_negated) refuse(R"(the pattern may not have \D, \W or \S in square brackets)");
      if (member.kind == Kind::kCharacter && !rest_.starts_with(U"-]") && take(U"-")) {
        const Step last = character();
        if (last.kind != Kind::kCharacter || last.ranges < member.ranges) refuse("the pattern has a backward range");
        member.ranges[1] = last.ranges[1];
      }
      set.ranges += member.ranges;
    } while (!take(U"]"));
    return set;
  }

  std::u32string_view rest_;
};

Pattern::Pattern(std::string_view text, bool must_match_whole)
    : steps_(Parser(from_utf8(text)).parse()), must_match_whole_(must_match_whole) {}

bool Pattern::Step::takes(const Display::Sign& sign) const {
  if (kind == Kind::kCharacter && sign.lookalikes.find(ranges[0]) != std::u32string::npos) return true;
  for (std::size_t at = 0; at < ranges.size(); at += 2) {
    if (ranges[at] <= sign.reading && sign.reading <= ranges[at + 1]) return !is_negated;
  }
  return is_negated;
}

bool Pattern::matches(std::span<const Display::Sign> text) const {
  std::vector<int> next;
  for (std::size_t at = 0; at <= text.size(); ++at) {
    std::vector<int> open = std::exchange(next, {});
    if (at == 0 || !must_match_whole_) open.push_back(0);
    std::vector<bool> is_visited(steps_.size() + 1);
    while (!open.empty()) {
      const int place = open.back();
      open.pop_back();
      if (is_visited[place]) continue;
      is_visited[place] = true;
      if (place == std::ssize(steps_)) continue;
      const Step& step = steps_[place];
      if (step.kind == Step::Kind::kFork) open.insert(open.end(), {place + step.first, place + step.second});
      if ((step.kind == Step::Kind::kStart && at == 0) || (step.kind == Step::Kind::kEnd && at == text.size()))
        open.push_back(place + 1);
      if (at < text.size() && step.takes(text[at])) next.push_back(place + 1);
    }
    if (is_visited.back() && (at == text.size() || !must_match_whole_)) return true;
  }
  return false;
}

}  // namespace vfdsim
