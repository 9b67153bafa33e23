#include "testbenches/firmware/search/pin_naming.h"

#include <algorithm>
#include <regex>

#include "sim/base/text.h"
#include "sim/mcu/built_program_x.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

bool is_reset_word(std::string_view word) { return Token{word}.is_one_of("rst rstb nrst rstn res rest reset nreset"); }

/// Such a word says that it is a pin, or the display's.
bool is_plain_word(std::string_view word) {
  return word.size() == 1 ||
         Token{word}.is_one_of(
             "pin pins gpio io port num bit mask low high on off set clr vfd tube disp display pt futaba msm");
}

bool is_other_purpose(std::string_view word) {
  return Token{word}.is_one_of("en enable power pwr hv fil filament led cs ss relay");
}

}  // namespace

PinNaming::PinNaming(McuProgram& program, const std::vector<Site>& bus_sites) : program_(program) {
  for (const Name& name : names_at(bus_sites)) {
    bus_names_.insert(name);
    bus_words_.insert(name.begin(), name.end());
  }
}

std::vector<PinNaming::Name> PinNaming::names_at(const std::vector<Site>& sites) const {
  static const std::regex kNoName(R"("[^"]*"|'[^']*'|/\*.*?(\*/|$)|//.*|#.*|)"
                                  R"(\w*(PIN_RESET|Bit_RESET|ResetBits|gpio_reset_pin|ResetOutputPin))");
  static const std::regex kName(R"([A-Za-z_]\w*)");
  static const std::regex kWord("[A-Z]+(?![a-z])|[A-Z]?[a-z]+");
  std::vector<Name> names;
  for (const Site site : sites) {
    const std::string code = std::regex_replace(find_source(program_, site).value_or(SourceLine{}).text, kNoName, " ");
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
