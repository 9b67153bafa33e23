#include "sim/mcu/avr/flow/function_code.h"

#include <algorithm>
#include <vector>

namespace vfdsim::avr {

FunctionCode::FunctionCode(std::span<const std::uint16_t> flash, std::uint32_t start, std::uint32_t end,
                           const CpuTraits& traits) {
  for (std::uint32_t word = start; word < end; word += instructions_[word].words)
    instructions_[word] = decode(flash, word, traits);
  for (const auto& [word, in] : instructions_) {
    const auto leads_to = [&, from = word](std::uint32_t to) {
      next_.emplace(from, to);
      previous_.emplace(to, from);
    };
    const std::uint32_t after = word + in.words;
    switch (in.op) {
      case Op::kRet:
      case Op::kReti:
      case Op::kJumpToItself: break;
      case Op::kJump: leads_to(in.k); break;
      case Op::kBrbs:
      case Op::kBrbc:
        leads_to(in.k);
        leads_to(after);
        break;
      case Op::kCpse:
      case Op::kSbrc:
      case Op::kSbrs:
      case Op::kSbic:
      case Op::kSbis:
        if (holds(after)) leads_to(after + instructions_[after].words);
        [[fallthrough]];
      default: leads_to(after);
    }
  }
  // A switch jumps by a table, through a helper of libgcc. Its cases are the instructions that nothing else leads to.
  std::vector<std::uint32_t> cases;
  for (const auto& [word, in] : instructions_) {
    if (word != start && !previous_.contains(word)) cases.push_back(word);
  }
  for (const auto& [word, in] : instructions_) {
    if (cases.empty() || (in.op != Op::kIjmp && (in.op != Op::kJump || holds(in.k)))) continue;
    next_.erase(word);
    for (const std::uint32_t to : cases) {
      next_.emplace(word, to);
      previous_.emplace(to, word);
    }
  }
}

const std::pair<const std::uint32_t, Instruction>* FunctionCode::before(std::uint32_t word) const {
  const auto found = instructions_.find(word);
  return found == instructions_.end() || found == instructions_.begin() ? nullptr : &*std::prev(found);
}

std::set<std::uint32_t> FunctionCode::reached_from(std::uint32_t word, const Edges& edges) {
  std::set<std::uint32_t> reached;
  for (std::vector waiting{word}; !waiting.empty();) {
    auto [edge, end] = edges.equal_range(waiting.back());
    for (waiting.pop_back(); edge != end; ++edge) {
      if (reached.insert(edge->second).second) waiting.push_back(edge->second);
    }
  }
  return reached;
}

/// Whether the code from `word` on ends in an empty loop, as after an error. Two calls may come first, to print it.
bool FunctionCode::only_halts(std::uint32_t word) const {
  std::set<std::uint32_t> following = reached_from(word, next_);
  following.insert(word);
  const auto count = [&](Op op) {
    return std::ranges::count_if(following,
                                 [&](std::uint32_t at) { return holds(at) && instructions_.at(at).op == op; });
  };
  const auto jumps_back = [&](std::uint32_t at) {
    return holds(at) && instructions_.at(at).op == Op::kJump && instructions_.at(at).k < at;
  };
  return count(Op::kJumpToItself) > 0 && count(Op::kRet) == 0 && count(Op::kCall) <= 2 &&
         std::ranges::none_of(following, jumps_back);
}

/// A switch's table may jump back past a loop's first instructions. The last one before a call, a branch or a join is
/// still passed on every turn.
std::uint32_t FunctionCode::end_of_straight_run(std::uint32_t word) const {
  while (instructions_.at(word).op != Op::kCall && next_.count(word) == 1) {
    const std::uint32_t after = word + instructions_.at(word).words;
    if (next_.find(word)->second != after || !holds(after) || previous_.count(after) != 1) break;
    word = after;
  }
  return word;
}

std::vector<FunctionCode::Cycle> FunctionCode::cycles() const {
  std::vector<Cycle> cycles;
  for (const auto& [from, to] : next_) {
    const auto is_known = [word = to](const Cycle& cycle) { return cycle.words.contains(word); };
    if (to > from || !holds(to) || std::ranges::any_of(cycles, is_known)) continue;
    Cycle cycle;
    std::ranges::set_intersection(reached_from(to, next_), reached_from(to, previous_),
                                  std::inserter(cycle.words, cycle.words.end()));
    if (cycle.words.empty()) continue;
    if (cycle.words.contains(instructions_.begin()->first)) cycle.entries.insert(instructions_.begin()->first);
    for (const auto& [one, other] : next_) {
      if (!cycle.words.contains(one) && cycle.words.contains(other)) cycle.entries.insert(end_of_straight_run(other));
      if (cycle.is_endless && cycle.words.contains(one) && !cycle.words.contains(other))
        cycle.is_endless = only_halts(other);
    }
    cycles.push_back(std::move(cycle));
  }
  return cycles;
}

}  // namespace vfdsim::avr
