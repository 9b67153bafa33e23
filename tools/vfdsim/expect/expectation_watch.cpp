#include "tools/vfdsim/expect/expectation_watch.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim {
namespace {

using Mode = Expectation::Mode;

constexpr std::size_t kValuesListed = 4;

std::string span_in_words(const Expectation& expectation) {
  if (!expectation.span) return "";
  const auto [from, to] = *expectation.span;
  std::string words = expectation.mode == Mode::kSometime ? " at some moment" : "";
  if (from != kNever) words += fmt::format(" from {}{}", format_time(from), to == kForever ? " on" : "");
  return to == kForever ? words : words + " until " + format_time(to);
}

}  // namespace

ExpectationWatch::ExpectationWatch(const Expectation& expectation, Time start, Comparison first)
    : result{expectation.source},
      expectation_(expectation),
      value_(std::move(first)),
      since_(start),
      is_counted_(watches_printed_lines()) {}

void ExpectationWatch::see(Time since, Comparison value, ChangeSites sites) {
  if (value.value == value_.value && !watches_printed_lines()) return;
  value_ = std::move(value);
  since_ = since;
  sites_ = sites;
  // A printed line is an event, and does not reach into a span that begins after it.
  is_counted_ = watches_printed_lines() && expectation_.span && since < expectation_.span->from;
}

void ExpectationWatch::advance_to(Time now, Time min_stable_time) {
  if (is_settled_) return;
  if (expectation_.time && now > *expectation_.time) judge_instant(*expectation_.time);
  if (!expectation_.span) return;
  const auto [from, to] = *expectation_.span;
  if (!is_counted_ && (now > from || watches_printed_lines()) && since_ < to && now - since_ >= min_stable_time)
    judge_value(min_stable_time);
  if (!is_settled_ && now > to && (is_counted_ || since_ >= to)) close_span(to);
}

void ExpectationWatch::finish(Time end, Time min_stable_time) {
  advance_to(end + 1, min_stable_time);
  if (is_settled_) return;
  expectation_.span ? close_span(std::min(end, expectation_.span->to)) : judge_instant(end);
}

void ExpectationWatch::judge_instant(Time time) {
  is_settled_ = true;
  if (value_.matches == (expectation_.mode == Mode::kNot)) fail(time, time, "it is " + value_.found);
}

void ExpectationWatch::judge_value(Time min_stable_time) {
  is_counted_ = true;
  if (found_.size() <= kValuesListed && std::ranges::count(found_, value_.found) == 0) found_.push_back(value_.found);
  is_settled_ = value_.matches == (expectation_.mode != Mode::kAlways);
  if (!is_settled_ || expectation_.mode == Mode::kSometime) return;
  const Time time = std::max(since_, expectation_.span->from);
  fail(time, std::max(time, since_ + min_stable_time - 1), "it is " + value_.found);
}

void ExpectationWatch::close_span(Time time) {
  is_settled_ = true;
  if (expectation_.mode == Mode::kNot || (expectation_.mode == Mode::kAlways && !found_.empty())) return;
  if (found_.size() > kValuesListed) found_.back() = "and more";
  if (since_ >= time || found_.empty() || watches_printed_lines()) sites_ = {};
  fail(time, time,
       !found_.empty()           ? fmt::format("it is only {}", fmt::join(found_, ", "))
       : watches_printed_lines() ? "nothing is printed then"
                                 : "no value stays for a whole refresh then");
}

void ExpectationWatch::fail(Time time, Time seen_at, std::string_view outcome) {
  const std::string_view negation = expectation_.mode != Mode::kNot ? "" : expectation_.span ? "never " : "not ";
  result.failure = {time,
                    seen_at,
                    fmt::format("expected {} {}to {} {}{}, but {}{}", value_.what, negation,
                                expectation_.has_pattern() ? "match" : "be", value_.wanted, span_in_words(expectation_),
                                outcome, value_.hint),
                    {},
                    sites_};
  if (!expectation_.is_of_text() || since_ > time) return;
  std::vector<std::string>& details = result.failure->details;
  if (!expectation_.has_pattern() && expectation_.mode != Mode::kNot)
    details.push_back("expected " + with_visible_spaces(expectation_.value()));
  details.push_back("shown    " + with_visible_spaces(value_.value));
}

std::string with_visible_spaces(std::string_view line) {
  return fmt::format("\"{}\"", replaced(replaced(std::string(line), " ", "·"), "\n", "\" \""));
}

}  // namespace vfdsim
