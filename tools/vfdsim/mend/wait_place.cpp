#include "tools/vfdsim/mend/wait_place.h"

#include <fmt/format.h>

#include <regex>

namespace vfdsim::mend {
namespace {

using Side = WaitPlace::Side;

/// Larger for the kinds of edge that come more often.
int commonness(const EdgeLog::Edge& edge, const BusSpec& bus) {
  switch (bus.pins[edge.pin].role) {
    case PinRole::kReset:
    case PinRole::kSupply: return 0;
    case PinRole::kSelect: return 1;
    case PinRole::kControl: return 2;
    case PinRole::kClock: return edge.is_high ? 2 : 3;
    default: return 4;
  }
}

/// Whether a line, with all that it calls, makes no other kind of edge than this.
bool makes_only(const SourceLine& line, const EdgeLog::Edge& edge, const EdgeLog& edges, Sources& sources) {
  const auto is_it = [&](const SourceLine& frame) { return frame.is_same_line(line); };
  return std::ranges::none_of(edges.kinds_by_site(), [&](const auto& made) {
    return made.second != edge.kind() && std::ranges::any_of(sources.stack_of(made.first), is_it);
  });
}

Placing beside(const SourceLine& line, Side side, Sources& sources) {
  const SourceText& file = sources.text_of(line.file);
  const std::vector<std::size_t> statements = file.statements_on(line.line);
  if (statements.empty())
    return {.why_not = fmt::format("no statement was found at {}", sources.place_of(line.file, line.line))};
  const std::size_t chosen = side == Side::kBefore ? statements.front() : statements.back();
  const SourceStatement& statement = file.statement(chosen);
  if (side == Side::kAfter && file.text_of(statement.begin, statement.end).starts_with("return"))
    return {.why_not = fmt::format("nothing can follow the return at {}", sources.place_of(line.file, line.line))};
  return {{{line.file, chosen, side}}, line};
}

/// By its heading, which counts to 8 or shifts a mask, and does not multiply a length.
bool is_loop_over_a_byte(const SourceText& file, const SourceStatement& loop) {
  static const std::regex kEightTurns(R"(\b(7|8|128|0x80)[uU]?\b|<<=|>>=)");
  static const std::regex kMoreTurns(R"(\*|\b(15|16|24|32|0x8000)\b|<< *3)");
  const std::string heading(file.code_of(loop.begin, loop.body));
  return std::regex_search(heading, kEightTurns) && !std::regex_search(heading, kMoreTurns);
}

std::optional<Placing> after_the_byte(const Shortfall& interval, const Stack& from, Sources& sources) {
  if (interval.one_call_made_byte) return beside(from.back(), Side::kAfter, sources);
  for (auto frame = from.rbegin(); frame != from.rend(); ++frame) {
    const SourceText& file = sources.text_of(frame->file);
    const std::vector<std::size_t> statements = file.statements_on(frame->line);
    const std::optional<std::size_t> loop = statements.empty() ? std::nullopt : file.loop_around(statements.back());
    if (!loop) continue;
    if (!is_loop_over_a_byte(file, file.statement(*loop))) break;
    return Placing{{{frame->file, *loop, Side::kAfter}}, from.back()};
  }
  return {};
}

Placing within_one_line(const Shortfall& interval, const SourceLine& line, Sources& sources) {
  if (interval.from.cause.transfer != interval.to.cause.transfer) return beside(line, Side::kAfter, sources);
  std::vector<std::size_t> statements = sources.text_of(line.file).statements_on(line.line);
  if (statements.size() < 2)
    return {.why_not = fmt::format("one statement, at {}, makes both edges", sources.place_of(line.file, line.line))};
  // Which of them made which edge is not known.
  Placing placing{.anchor = line};
  for (const std::size_t statement : statements) placing.places.push_back({line.file, statement, Side::kAfter});
  return placing;
}

}  // namespace

Placing place_wait(const Shortfall& interval, const BusSpec& bus, const EdgeLog& edges, Sources& sources) {
  const Stack& from = sources.stack_of(interval.from.cause.site);
  const Stack& to = sources.stack_of(interval.to.cause.site);
  if (from.empty() || to.empty()) return {.why_not = "the lines that make its edges are not known"};
  if (is_between_bytes(*interval.rule)) {
    if (const auto placing = after_the_byte(interval, from, sources); placing && !placing->places.empty())
      return *placing;
  }
  const std::size_t shared = shared_frames(from, to);
  if (shared == std::min(from.size(), to.size())) return within_one_line(interval, from[shared - 1], sources);

  // Below the shared, a line that makes only this edge serves every caller at once.
  const auto at_edge = [&](const EdgeLog::Edge& edge, const Stack& stack, Side side) {
    std::size_t level = stack.size() - 1;
    while (level > shared && !makes_only(stack[level], edge, edges, sources)) --level;
    return beside(stack[level], side, sources);
  };
  if (commonness(interval.from, bus) < commonness(interval.to, bus)) {
    if (Placing after = at_edge(interval.from, from, Side::kAfter); !after.places.empty()) return after;
  }
  return at_edge(interval.to, to, Side::kBefore);
}

}  // namespace vfdsim::mend
