#include "sim/mcu/avr/flow/call_graph_reader.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/mcu/avr/flow/function_code.h"

namespace vfdsim::avr {
namespace {

constexpr int kFirstArgument = 24;  // the register
constexpr int kLowestArgument = 16;

bool is_call(const FunctionCode& code, const Instruction& in) {
  return in.op == Op::kCall || (in.op == Op::kJump && !code.holds(in.k));
}

bool sets_argument(const Instruction& in) {
  return (in.op == Op::kLdi || in.op == Op::kMov || in.op == Op::kMovw) && in.d >= kLowestArgument;
}

class GraphReader {
 public:
  GraphReader(const Firmware& firmware, const CpuTraits& traits)
      : firmware_(firmware), traits_(traits), flash_(firmware.flash_words(traits.flash_words)) {
    for (const auto& [address, function] : firmware.functions) {
      if (address / 2 < traits.flash_words)
        functions_.try_emplace(address / 2, flash_, address / 2,
                               std::min((address + function.size) / 2, traits.flash_words), traits);
    }
  }

  CallGraph read() {
    for (const std::uint32_t start : reachable_functions()) {
      add_steps(start, functions_.at(start));
      add_loops(start, functions_.at(start));
    }
    return std::move(graph_);
  }

 private:
  std::string_view name_of(std::uint32_t word) const {
    const Firmware::Function* function = firmware_.function_at(2 * word);
    return function != nullptr ? std::string_view(function->name) : "";
  }

  std::vector<SourceLine> lines_at(std::uint32_t word) const {
    return firmware_.lines.lines(firmware_.lines.number_at(word));
  }

  /// The numbers that could be a function's address: those in the data, and those that two LDIs load.
  std::set<std::uint32_t> possible_pointers() const {
    std::set<std::uint32_t> pointers;
    for (const auto& [address, bytes] : firmware_.flash) {
      for (std::uint32_t at = 0; at + 1 < bytes.size(); ++at) {
        if (firmware_.function_at(address + at) == nullptr)
          pointers.insert(static_cast<std::uint8_t>(bytes[at]) | static_cast<std::uint8_t>(bytes[at + 1]) << 8);
      }
    }
    bool calls_by_pointer = false;
    for (const auto& [start, code] : functions_) {
      for (const auto& [word, in] : code.instructions()) {
        const auto* low = code.before(word);
        if (in.op == Op::kLdi && low != nullptr && low->second.op == Op::kLdi && low->second.d + 1 == in.d)
          pointers.insert(in.k << 8 | low->second.k);
        calls_by_pointer = calls_by_pointer || in.op == Op::kIcall || in.op == Op::kIjmp;
      }
    }
    return calls_by_pointer ? pointers : std::set<std::uint32_t>{};
  }

  /// A program that was linked without --gc-sections still has the functions that nothing calls.
  std::set<std::uint32_t> reachable_functions() const {
    const std::set<std::uint32_t> pointers = possible_pointers();
    std::vector<std::uint32_t> waiting;
    for (const auto& [start, code] : functions_) {
      const std::string_view name = name_of(start);
      if (name == "main" || name.starts_with("__vector_") || name.starts_with("_GLOBAL__") || pointers.contains(start))
        waiting.push_back(start);
    }
    std::set<std::uint32_t> reached;
    while (!waiting.empty()) {
      const auto function = functions_.find(waiting.back());
      waiting.pop_back();
      if (function == functions_.end() || !reached.insert(function->first).second) continue;
      for (const auto& [word, in] : function->second.instructions()) {
        if (is_call(function->second, in)) waiting.push_back(in.k);
      }
    }
    return reached;
  }

  /// The constant that the instructions just before a call load as its first argument, or nothing.
  static std::string first_argument(const FunctionCode& code, std::uint32_t call) {
    for (const auto* at = code.before(call); at != nullptr && sets_argument(at->second); at = code.before(at->first)) {
      if (at->second.d == kFirstArgument) return at->second.op == Op::kLdi ? std::to_string(at->second.k) : "";
    }
    return "";
  }

  std::string subject_of_call(const FunctionCode& code, std::uint32_t word, std::uint32_t callee) const {
    const std::string_view name = name_of(callee);
    const bool prints = name.starts_with("_ZN5Print");
    if (!prints && !name.starts_with("digitalWrite") && !name.starts_with("pinMode")) return std::string(name);
    const std::string argument = first_argument(code, word);
    return argument.empty() && !prints ? "" : fmt::format("{} {}", prints ? "Print" : "pin", argument);
  }

  void add_step(std::uint32_t function, std::uint32_t word, CallGraph::Function callee, std::string subject) {
    if (std::vector<SourceLine> lines = lines_at(word); !lines.empty())
      graph_.steps.push_back({word, function, callee, std::move(lines), std::move(subject)});
  }

  void add_call(std::uint32_t function, const FunctionCode& code, std::uint32_t word, std::uint32_t callee) {
    const bool is_users = functions_.contains(callee) &&
                          std::ranges::any_of(functions_.at(callee).instructions(), [this](const auto& entry) {
                            return firmware_.lines.number_at(entry.first) != 0;
                          });
    const std::string subject = is_users ? "" : subject_of_call(code, word, callee);
    // GCC lets two lines share one call: each loads its own arguments, and one then jumps to the other's call. The
    // last load of each line stands for that line.
    std::set<std::uint32_t> loads;
    for (const auto& [from, jump] : code.instructions()) {
      if (jump.op != Op::kJump || jump.k > word || !code.holds(jump.k)) continue;
      const auto* own = code.before(from);
      const auto* other = code.before(jump.k);
      const bool leads_to_call = std::all_of(code.instructions().find(jump.k), code.instructions().find(word),
                                             [](const auto& entry) { return sets_argument(entry.second); });
      if (!leads_to_call || own == nullptr || !sets_argument(own->second)) continue;
      if (other != nullptr && sets_argument(other->second)) loads.insert({own->first, other->first});
    }
    for (const std::uint32_t load : loads) add_step(function, load, is_users ? callee : CallGraph::kPlatform, subject);
    if (loads.empty()) add_step(function, word, is_users ? callee : CallGraph::kPlatform, subject);
  }

  void add_steps(std::uint32_t function, const FunctionCode& code) {
    for (const auto& [word, in] : code.instructions()) {
      if (firmware_.lines.number_at(word) == 0) continue;
      const bool writes_bit = in.op == Op::kSbi || in.op == Op::kCbi;
      if (is_call(code, in)) {
        add_call(function, code, word, in.k);
      } else if (writes_bit || (in.op == Op::kStore && in.k < traits_.ram_start)) {
        add_step(function, word, CallGraph::kPlatform, fmt::format("register {} {}", in.k, writes_bit ? in.r : 0));
      } else if (in.op == Op::kIcall || in.op == Op::kStd || (in.op == Op::kLoad && in.k >= traits_.ram_start)) {
        // A load shows that an inlined function was entered, even if it then returned early.
        add_step(function, word, CallGraph::kPlatform, "");
      }
    }
  }

  void add_loops(std::uint32_t function, const FunctionCode& code) {
    const auto is_users = [this](const auto& entry) { return firmware_.lines.number_at(entry.first) != 0; };
    const bool is_main = name_of(function) == "main";
    const auto returns = [](const auto& entry) { return entry.second.op == Op::kRet || entry.second.op == Op::kReti; };
    if (!is_main &&
        (std::ranges::none_of(code.instructions(), is_users) || std::ranges::any_of(code.instructions(), returns)))
      return;
    // The core's own loop holds loop(), and a call that is not the sketch's.
    const auto is_of_sketch = [&](std::uint32_t word) { return firmware_.lines.is_in_inlined_loop(word); };
    const auto calls_of_core = [&](const FunctionCode::Cycle& cycle, std::string_view callee) {
      return std::ranges::any_of(cycle.words, [&](std::uint32_t word) {
        const Instruction& in = code.instructions().at(word);
        return in.op == Op::kCall && firmware_.lines.number_at(word) == 0 && name_of(in.k).starts_with(callee);
      });
    };
    for (const FunctionCode::Cycle& cycle : code.cycles()) {
      const bool is_the_cores =
          is_main && calls_of_core(cycle, std::ranges::any_of(cycle.words, is_of_sketch) ? "" : "loop");
      if (!cycle.is_endless && !is_the_cores) continue;
      for (const std::uint32_t entry : cycle.entries) graph_.loops.push_back({entry, function});
    }
  }

  const Firmware& firmware_;
  CpuTraits traits_;
  std::vector<std::uint16_t> flash_;
  std::map<std::uint32_t, FunctionCode> functions_;
  CallGraph graph_;
};

}  // namespace

CallGraph read_call_graph(const Firmware& firmware, const CpuTraits& traits) {
  return GraphReader(firmware, traits).read();
}

}  // namespace vfdsim::avr
