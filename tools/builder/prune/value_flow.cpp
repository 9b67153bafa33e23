#include "tools/builder/prune/value_flow.h"

#include <algorithm>
#include <regex>
#include <utility>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/builder/index/compiled_source.h"

namespace vfdsim {
namespace {

/// A value that missing code would have given, by its file, line and name.
using Origin = std::tuple<std::string, int, std::string>;
using Origins = std::set<Origin>;

/// The number after a comparison; or one below it, where only a negative value is less.
std::optional<std::int64_t> number_to_try(const Outline& outline, std::size_t comparison) {
  const bool is_negative = outline.token(comparison + 1).text == "-";
  const auto digits = parse_integer(outline.token(comparison + (is_negative ? 2 : 1)).text);
  if (!digits) return {};
  const std::int64_t number = is_negative ? -*digits : *digits;
  const bool needs_less = outline.token(comparison).is_one_of("< >=") && number <= 0;
  if (number >= 0 && !needs_less) return number;
  return std::min(needs_less ? number - 1 : number, MadeUpValues::kLikeliest - 1);
}

class ValueFlow {
 public:
  ValueFlow(const std::vector<const PrunedText*>& texts, const NamedCode& names, const LeftOut& left_out)
      : texts_(texts), names_(names) {
    for (const PrunedText* text : texts) {
      for (const PrunedText::Change& change : text->changes()) add_source(*text, change);
      add_callbacks(text->outline(), left_out);
    }
    for (std::size_t before = 1, after = 0; before != after;) {
      before = std::exchange(after, 0);
      for (const PrunedText* text : texts) spread(*text);
      for (const auto& [variable, origins] : variables_) after += origins.size();
    }
  }

  void report(LeftOut& left_out) const {
    for (const PrunedText* text : texts_) {
      for (const Piece& piece : text->outline().pieces()) {
        if (piece.kind == Piece::Kind::kControl && text->is_there(piece.begin) && !text->is_changed(piece.begin))
          add_branches(text->outline(), piece, left_out);
        if (piece.kind == Piece::Kind::kSimple && piece.is_statement) add_comparisons(text->outline(), piece, left_out);
      }
      for (std::size_t at = 0; at < text->outline().tokens().size(); ++at) {
        if (text->outline().token(at + 1).text != "(" || text->is_changed(at)) continue;
        add_settings(text->outline(), at, left_out);
        add_wait(text->outline(), at, left_out);
      }
    }
  }

 private:
  /// A local one goes with its function.
  using Variable = std::pair<const Piece*, std::string_view>;

  static Variable variable_at(const Outline& outline, std::size_t token) {
    const Piece* function = outline.around(outline.piece_at(token), Piece::Kind::kFunction);
    const std::string_view name = outline.token(token).text;
    const auto is_it = [&](const Piece::Declarator& declarator) { return outline.token(declarator.name).text == name; };
    for (const Piece* piece = function;
         piece != nullptr && piece != &outline.pieces().back() && (piece + 1)->begin < function->end;) {
      if (std::ranges::any_of((++piece)->declared, is_it)) return {function, name};
    }
    return {nullptr, name};
  }

  void add_source(const PrunedText& text, const PrunedText::Change& change) {
    const Outline& outline = text.outline();
    const SourceLine place = line_of_token(outline.token(change.begin));
    if (!change.made_up.empty()) values_[&outline.token(change.begin)] = {{place.file, place.line, change.made_up}};
    if (outline.piece_at(change.begin).is_statement) add_writes(outline, change.begin, text.end_of_loss(change), place);
  }

  /// The functions that dropped code would have run, each of which may set variables.
  void add_callbacks(const Outline& outline, const LeftOut& left_out) {
    for (const Piece& piece : outline.pieces()) {
      if (piece.kind != Piece::Kind::kFunction) continue;
      const SourceLine start = line_of_token(outline.token(piece.body));
      const auto names_it = [&](const LeftOut::Code& code) {
        return std::ranges::any_of(code.may_run, [&](const LineRange& range) { return range.holds(start); });
      };
      if (const auto caller = std::ranges::find_if(left_out.dropped, names_it); caller != left_out.dropped.end())
        add_writes(outline, piece.body, piece.end, caller->place);
    }
  }

  /// Code that never runs sets a variable by an assignment, or by giving away its address.
  void add_writes(const Outline& outline, std::size_t begin, std::size_t end, const SourceLine& place) {
    for (std::size_t at = begin; at < end; ++at) {
      const bool is_filled_in = outline.token(at - 1).text == "&" && outline.token(at - 2).is_one_of("( ,");
      const bool is_set =
          outline.token(at + 1).is_one_of("= += -= |= &= ^= ++ --") || outline.token(at - 1).is_one_of("++ --");
      if (!outline.is_free_name(at) || (!is_filled_in && !is_set)) continue;
      const Origin origin{place.file, place.line, outline.token(at).text};
      variables_[variable_at(outline, at)].insert(origin);
      never_set_.insert(origin);
    }
  }

  Origins origins_in(const Outline& outline, std::size_t begin, std::size_t end) const {
    Origins origins;
    for (std::size_t at = begin; at < end; ++at) {
      if (const auto value = values_.find(&outline.token(at)); value != values_.end())
        origins.insert(value->second.begin(), value->second.end());
      const auto has_name = [&](const auto& entry) { return entry.first.second == outline.token(at).text; };
      if (!outline.is_free_name(at) || std::ranges::none_of(variables_, has_name)) continue;
      if (const auto held = variables_.find(variable_at(outline, at)); held != variables_.end())
        origins.insert(held->second.begin(), held->second.end());
    }
    return origins;
  }

  void spread(const PrunedText& text) {
    const Outline& outline = text.outline();
    for (const Piece& piece : outline.pieces()) {
      if (piece.kind != Piece::Kind::kSimple || !piece.is_statement || text.is_changed(piece.begin)) continue;
      const Origins origins = origins_in(outline, piece.begin + 1, piece.end);
      if (origins.empty()) continue;
      const auto taint = [&](const Variable& variable) { variables_[variable].insert(origins.begin(), origins.end()); };
      const Piece* function = outline.around(piece, Piece::Kind::kFunction);
      std::size_t sign = piece.begin + 1;
      while (outline.token(sign).is_one_of(". -> ["))
        sign = outline.token(sign).text == "[" ? outline.closing(sign) + 1 : sign + 2;
      if (outline.token(sign).is_one_of("= += -= |= &=")) taint(variable_at(outline, piece.begin));
      if (outline.token(piece.begin).text == "return" && function != nullptr)
        taint({nullptr, outline.name_of(*function)});
      for (const Piece::Declarator& declarator : piece.declared) taint(variable_at(outline, declarator.name));
    }
  }

  /// As in `wait = level < -80 ? 1 : 20;`.
  void add_comparisons(const Outline& outline, const Piece& statement, LeftOut& left_out) const {
    for (std::size_t at = statement.begin; at < statement.end; ++at) {
      const auto number = outline.token(at).is_one_of("== != < > <= >=") ? number_to_try(outline, at) : std::nullopt;
      if (number && !origins_in(outline, statement.begin, at).empty()) left_out.compared_numbers.insert(*number);
    }
  }

  void add_branches(const Outline& outline, const Piece& control, LeftOut& left_out) const {
    const std::size_t heading_end = outline.closing(control.begin + 1);
    const Origins origins = origins_in(outline, control.begin, heading_end);
    if (origins.empty()) return;
    LeftOut::Dependent branch{line_of_token(outline.token(control.begin)), std::get<2>(*origins.begin())};
    for (const Piece* part = &control + 1; part <= &outline.pieces().back() && part->begin < control.end; ++part) {
      if (&outline.parent_of(*part) == &control)
        branch.code.push_back(lines_of_tokens(outline, part->begin, part->end));
    }
    branch.lead_in = lines_of_tokens(outline, outline.parent_of(control).begin, heading_end);
    // A line that the heading shares with a branch does not tell whether the heading ran.
    if (!branch.code.empty()) branch.lead_in.last = std::min(branch.lead_in.last, branch.code.front().first - 1);
    bool may_skip_the_rest = false;
    for (std::size_t at = control.begin; at < control.end; ++at) {
      may_skip_the_rest = may_skip_the_rest || outline.token(at).is_one_of("return continue while for");
      const bool is_compared =
          at < heading_end ? outline.token(at).is_one_of("== != < > <= >=") : outline.token(at).text == "case";
      if (const auto number = is_compared ? number_to_try(outline, at) : std::nullopt)
        left_out.compared_numbers.insert(*number);
    }
    const Piece* function = outline.around(control, Piece::Kind::kFunction);
    if (may_skip_the_rest && function != nullptr && control.end < function->end)
      branch.code.push_back(lines_of_tokens(outline, control.end, function->end));
    left_out.branches.push_back(std::move(branch));
  }

  /// No run with small numbers shows what a real rate, clock source or word length would do.
  void add_settings(const Outline& outline, std::size_t call, LeftOut& left_out) const {
    static const std::regex kSetsUp(
        "^(HAL_|LL_)?(SPI|spi|RCC)[_A-Z]|^set(Frequency|ClockDivider|CpuFrequencyMhz|DataMode|BitOrder)$");
    const std::string_view name = outline.token(call).text.substr(0, 100);
    if (!outline.token(call).is_name() || names_.defines(name) || !std::regex_search(name.begin(), name.end(), kSetsUp))
      return;
    // A transfer's later arguments are the data.
    std::size_t end = outline.closing(call + 1);
    for (std::size_t at = call + 2; at < end && to_lower(name).find("trans") != std::string::npos;
         at = outline.closing(at) + 1) {
      if (outline.token(at).text == ",") end = at;
    }
    for (const auto& [file, line, value] : origins_in(outline, call + 2, end)) {
      const auto is_known = [&, at = SourceLine{file, line}](const LeftOut::Dependent& known) {
        return known.place.is_same_line(at);
      };
      if (std::ranges::none_of(left_out.settings, is_known)) left_out.settings.push_back({{file, line}, value});
    }
  }

  /// No run tries other values for a variable that only dropped code sets. So a wait of microseconds that takes such a
  /// variable, or that lies in a branch on it, may be shorter on the board.
  void add_wait(const Outline& outline, std::size_t call, LeftOut& left_out) const {
    const std::string name = to_lower(outline.token(call).text);
    const Piece& statement = outline.piece_at(call);
    const Piece* function = outline.around(statement, Piece::Kind::kFunction);
    const bool is_short_wait = name.ends_with("_us") || name.ends_with("delayus") || name.ends_with("microseconds");
    if (!is_short_wait || function == nullptr) return;
    Origins origins = origins_in(outline, call + 2, outline.closing(call + 1));
    const Piece* parent = &outline.parent_of(statement);
    if (parent->kind == Piece::Kind::kBlock && parent->end - parent->begin == statement.end - statement.begin + 2)
      parent = &outline.parent_of(*parent);
    if (parent->kind == Piece::Kind::kControl)
      origins.merge(origins_in(outline, parent->begin, outline.closing(parent->begin + 1)));
    for (const Origin& origin : origins) {
      const auto& [file, line, variable] = origin;
      if (never_set_.contains(origin))
        left_out.waits.push_back({{file, line}, variable, {lines_of_tokens(outline, function->begin, function->end)}});
    }
  }

  const std::vector<const PrunedText*>& texts_;
  const NamedCode& names_;
  std::map<const Token*, Origins> values_;
  std::map<Variable, Origins> variables_;
  Origins never_set_;
};

}  // namespace

void follow_made_up_values(const std::vector<const PrunedText*>& texts, const NamedCode& names, LeftOut& left_out) {
  ValueFlow(texts, names, left_out).report(left_out);
}

}  // namespace vfdsim
