#include "tools/builder/prune/pruned_program.h"

#include <algorithm>

#include "tools/builder/index/compiled_source.h"
#include "tools/builder/prune/value_flow.h"

namespace vfdsim {

PrunedProgram::PrunedProgram(const std::vector<Unit>& units, const Toolchain& toolchain, const Compiler& compiler)
    : precompiled_(compiler.precompiled_text()) {
  const auto is_users = [&compiler](const std::string& file) { return compiler.is_users(file); };
  std::vector<const Outline*> outlines;
  for (const Unit& unit : units) {
    const bool is_cpp = Compiler::is_cpp(unit.source);
    constexpr std::int64_t kIdsOfAUnit = 1 << 21;
    const PrunedText::Language language{
        is_cpp, made_up_declarations(toolchain.left_out_calls, is_cpp), std::ssize(units_) % 1024 * kIdsOfAUnit,
        unit.text.find("#pragma GCC pch_preprocess") == std::string::npos ? std::string_view() : precompiled_};
    if (!unit.missing.empty()) unchecked_.insert(units_.size());
    units_.push_back(
        std::make_unique<PrunedUnit>(PrunedText(unit.text, tokens_of_preprocessed(unit.text, is_users), language),
                                     !unit.missing.empty(), toolchain.is_stand_in));
    outlines.push_back(&units_.back()->text().outline());
  }
  names_ = std::make_unique<NamedCode>(outlines);
}

std::vector<std::size_t> PrunedProgram::take_unchecked() {
  const std::set<std::size_t> units = std::exchange(unchecked_, {});
  return {units.begin(), units.end()};
}

void PrunedProgram::drop_failing(std::size_t unit, std::string_view messages) {
  if (units_.at(unit)->drop_failing(errors_of_probe(messages), *names_)) unchecked_.insert(unit);
}

bool PrunedProgram::drop_undefined(std::string_view messages) {
  for (const UndefinedSymbol& symbol : undefined_symbols(messages)) {
    const bool is_dropped = std::ranges::any_of(units_, [&symbol](const std::unique_ptr<PrunedUnit>& unit) {
      return unit->has_lost(symbol.name.empty() ? symbol.owner : symbol.name);
    });
    for (std::size_t index = 0; index < units_.size(); ++index) {
      if (units_[index]->drop_undefined(symbol, is_dropped, *names_)) unchecked_.insert(index);
    }
  }
  return !unchecked_.empty();
}

void PrunedProgram::report(LeftOut& left_out) const {
  std::vector<const PrunedText*> texts;
  for (const std::unique_ptr<PrunedUnit>& unit : units_) {
    const Outline& outline = texts.emplace_back(&unit->text())->outline();
    for (const PrunedText::Change& change : unit->text().changes()) {
      LeftOut::Code& code = left_out.at(line_of_token(outline.token(change.begin)));
      code.gives_value = code.gives_value || !change.made_up.empty();
      left_out.makes_up_values = left_out.makes_up_values || code.gives_value;
      names_->add_to(code, outline, change.begin, unit->text().end_of_loss(change));
    }
  }
  follow_made_up_values(texts, *names_, left_out);
}

}  // namespace vfdsim
