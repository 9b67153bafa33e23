#include "tools/builder/source/sketch_text.h"

#include <algorithm>
#include <map>

#include "tools/builder/source/outline.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim {
namespace {

/// Whether a second declaration can repeat its head.
bool takes_prototype(const Outline& outline, const Piece& function) {
  const Token* first = &outline.token(function.begin);
  return function.owner.empty() && outline.token(function.declared.front().name).is_name() &&
         std::none_of(first, &outline.token(function.body), [](const Token& t) { return t.is_one_of("= operator"); });
}

std::string prototype_of(const Outline& outline, const Piece& function) {
  std::string text;
  for (std::size_t at = function.begin; at < function.body; ++at) text.append(outline.token(at).text) += ' ';
  return text + "; ";
}

/// Follows the outermost pieces of a sketch, to tell where each function must be declared.
class PrototypePlaces {
 public:
  explicit PrototypePlaces(const Outline& outline) : outline_(outline) {}

  void pass(const Piece& piece) {
    const bool is_type =
        piece.kind == Piece::Kind::kClass || outline_.token(piece.begin).is_one_of("typedef enum using");
    for (const Piece::Declarator& declarator : piece.declared) {
      const std::string_view name = outline_.token(declarator.name).text;
      if (is_type) type_ends_.emplace(name, piece.end);
    }
    for (std::size_t at = piece.begin; at < piece.end; ++at) {
      if (outline_.is_free_name(at) && !is_in_prototype(at)) first_uses_.emplace(outline_.token(at).text, piece.begin);
    }
  }

  /// A prototype goes before the function's first use, but after the types in its head. Returns the function's own
  /// place if it needs none.
  std::size_t place_for(const Piece& function) const {
    const std::string_view name = outline_.name_of(function);
    if (!first_uses_.contains(name)) return function.begin;
    std::size_t place = first_uses_.at(name);
    for (std::size_t at = function.begin; at < function.body; ++at) {
      const auto type = type_ends_.find(outline_.token(at).text);
      if (type != type_ends_.end()) place = std::max(place, type->second);
    }
    return place;
  }

 private:
  /// The sketch's own prototype is no use of a function. Nor does it spare ours, since it may be for another overload.
  bool is_in_prototype(std::size_t at) const {
    const Piece& piece = outline_.piece_at(at);
    return piece.kind == Piece::Kind::kSimple && !piece.is_statement &&
           std::ranges::count(piece.declared, at, &Piece::Declarator::name) > 0;
  }

  const Outline& outline_;
  std::map<std::string_view, std::size_t> first_uses_;
  std::map<std::string_view, std::size_t> type_ends_;
};

}  // namespace

std::string join_tabs(const std::vector<std::filesystem::path>& tabs) {
  // A .cpp file may define macros before it includes Arduino.h, so that must not be included earlier.
  const std::vector<std::string> included = survey_source(tabs.front()).includes;
  std::string text = !included.empty() && included.front() == "Arduino.h" && kind_of(tabs.front()) != FileKind::kSketch
                         ? ""
                         : "#include <Arduino.h>\n";
  for (const std::filesystem::path& tab : tabs)
    text += "#line 1 " + quoted_for_c(tab.string()) + '\n' + read_source(tab) + "\n\n";
  return text;
}

std::string add_prototypes(std::string_view preprocessed, const std::vector<std::filesystem::path>& tabs) {
  const auto is_tab = [&tabs](const std::string& file) { return std::ranges::count(tabs, fs::path(file)) > 0; };
  const Outline outline(tokens_of_preprocessed(preprocessed, is_tab));
  PrototypePlaces places(outline);
  std::map<std::size_t, std::string> prototypes;  // by the token that they precede
  for (const Piece& piece : outline.pieces()) {
    if (piece.parent != 0 || &piece == outline.pieces().data()) continue;
    if (piece.kind == Piece::Kind::kFunction && takes_prototype(outline, piece)) {
      const std::size_t place = places.place_for(piece);
      if (place < piece.begin) prototypes[place] += prototype_of(outline, piece);
    }
    places.pass(piece);
  }
  std::string result(preprocessed);
  for (const auto& [place, prototype] : prototypes)
    result.insert(outline.token(place).text.data() - preprocessed.data() + result.size() - preprocessed.size(),
                  prototype);
  return result;
}

}  // namespace vfdsim
