#include "testbenches/firmware/search/pin_naming.h"

#include <algorithm>
#include <regex>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

bool is_among(std::string_view word, std::string_view words) {
  return std::ranges::count(split_words(words), word) > 0;
}

bool is_reset_word(std::string_view word) { return is_among(word, "rst rstb nrst rstn res rest reset nreset"); }

/// Such a word says that it is a pin, or the display's.
bool is_plain_word(std::string_view word) {
  return word.size() == 1 ||
         is_among(word,
                  "pin pins gpio io port num bit mask low high on off set clr vfd tube disp display pt futaba msm");
}

bool is_other_purpose(std::string_view word) {
  return is_among(word, "en enable power pwr hv fil filament led cs ss relay");
}

}  // namespace

PinNaming::PinNaming(const BuiltProgram& program, const std::vector<Site>& bus_sites) : program_(program) {
  for (const Name& name : names_at(bus_sites)) {
    bus_names_.insert(name);
    bus_words_.insert(name.begin(), name.end());
  }
}

std::string PinNaming::code_at(Site site) const {
  constexpr std::size_t kLongest = 600;
  const std::optional<SourceLine> place = program_.line_of(site);
  if (!place) return "";
  const SourceText& file = program_.source->file(place->file);
  std::string code;
  for (const std::size_t number : file.statements_on(place->line)) {
    const SourceStatement& statement = file.statement(number);
    code.append(file.code_of(statement.begin,
                             statement.kind == SourceStatement::Kind::kSimple ? statement.end : statement.body)) += ' ';
  }
  return code.substr(0, kLongest);
}

std::vector<PinNaming::Name> PinNaming::names_at(const std::vector<Site>& sites) const {
  // These platform names say "reset" for a low level.
  static const std::regex kNoName(R"(\w*(PIN_RESET|Bit_RESET|ResetBits|gpio_reset_pin|ResetOutputPin))");
  static const std::regex kName(R"([A-Za-z_]\w*)");
  static const std::regex kWord("[A-Z]+(?![a-z])|[A-Z]?[a-z]+");
  std::vector<Name> names;
  for (const Site site : sites) {
    const std::string code = std::regex_replace(code_at(site), kNoName, " ");
    for (std::sregex_iterator name(code.begin(), code.end(), kName); name != std::sregex_iterator(); ++name) {
      Name& words = names.emplace_back();
      for (std::sregex_iterator word((*name)[0].first, (*name)[0].second, kWord); word != std::sregex_iterator();
           ++word)
        words.push_back(to_lower(word->str()));
    }
  }
  return names;
}

PinNaming::Kind PinNaming::kind_at(const std::vector<Site>& sites) const {
  const auto is_the_displays = [&](const std::string& word) {
    return is_reset_word(word) || is_plain_word(word) || bus_words_.contains(word);
  };
  Kind kind = Kind::kUnnamed;
  for (const Name& name : names_at(sites)) {
    if (bus_names_.contains(name)) continue;
    if (std::ranges::any_of(name, is_reset_word)) {
      if (std::ranges::all_of(name, is_the_displays)) return Kind::kReset;
      kind = Kind::kAnotherReset;
    } else if (kind == Kind::kUnnamed && std::ranges::any_of(name, is_other_purpose)) {
      kind = Kind::kOther;
    }
  }
  return kind;
}

}  // namespace vfdsim
