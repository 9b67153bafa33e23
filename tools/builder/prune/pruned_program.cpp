#include "tools/builder/prune/pruned_program.h"

#include <algorithm>

namespace vfdsim {

PrunedProgram::PrunedProgram(const std::vector<Unit>& units, const Toolchain& toolchain, const Compiler& compiler)
    : precompiled_(compiler.precompiled_text()) {
  const auto is_users = [&compiler](const std::string& file) { return compiler.is_users(file); };
  std::vector<const Outline*> outlines;
  for (const Unit& unit : units) {
    const bool is_cpp = Compiler::is_cpp(unit.source);
    const std::string& declaration = toolchain.left_out_declaration;
    const PrunedText::Language language{
        is_cpp, toolchain.left_out_mark, is_cpp && !declaration.empty() ? "extern \"C\" " + declaration : declaration,
        unit.text.find("#pragma GCC pch_preprocess") == std::string::npos ? std::string_view() : precompiled_};
    if (!unit.missing.empty()) unchecked_.insert(units_.size());
    units_.push_back(
        std::make_unique<PrunedUnit>(PrunedText(unit.text, tokens_of_preprocessed(unit.text, is_users), language),
                                     !unit.missing.empty(), toolchain.is_stand_in));
    outlines.push_back(&units_.back()->text().outline());
  }
  reach_ = std::make_unique<Reach>(outlines);
}

std::vector<std::size_t> PrunedProgram::take_unchecked() {
  const std::set<std::size_t> units = std::exchange(unchecked_, {});
  return {units.begin(), units.end()};
}

void PrunedProgram::drop_failing(std::size_t unit, std::string_view messages) {
  if (units_.at(unit)->drop_failing(errors_of_probe(messages), *reach_)) unchecked_.insert(unit);
}

bool PrunedProgram::drop_undefined(std::string_view messages) {
  for (const UndefinedSymbol& symbol : undefined_symbols(messages)) {
    const bool is_dropped = std::ranges::any_of(units_, [&symbol](const std::unique_ptr<PrunedUnit>& unit) {
      return unit->has_lost(symbol.name.empty() ? symbol.owner : symbol.name);
    });
    for (std::size_t index = 0; index < units_.size(); ++index) {
      if (units_[index]->drop_undefined(symbol, is_dropped, *reach_)) unchecked_.insert(index);
    }
  }
  return !unchecked_.empty();
}

std::vector<LeftOut::Code> PrunedProgram::dropped() const {
  std::map<std::pair<std::string, int>, LeftOut::Effect> lines;
  for (const std::unique_ptr<PrunedUnit>& unit : units_) {
    const Outline& outline = unit->text().outline();
    for (const Piece* piece : unit->text().changed_pieces()) {
      const Token& first = outline.token(piece->begin);
      const LeftOut::Effect effect = reach_->effect_of(outline, *piece);
      const auto line =
          lines.try_emplace({fs::path(unescaped_file(first.file)).lexically_normal(), first.line}, effect).first;
      line->second = std::min(line->second, effect);
    }
  }
  std::vector<LeftOut::Code> dropped;
  dropped.reserve(lines.size());
  for (const auto& [place, effect] : lines) dropped.push_back({effect, place.first, place.second});
  std::ranges::sort(dropped);
  return dropped;
}

}  // namespace vfdsim
