#include "tools/builder/prune/made_up.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <regex>

#include "sim/base/text.h"

namespace vfdsim {
namespace {

// An even id stands for a call, whose duration is unknown, and an odd id for a constant. A loop that waits on a
// made-up value ends at once, or after one turn if the value is 0. A field of a time is never negative.
constexpr std::string_view kFunctions = R"(
static inline long vfdsim_number(long id, long likeliest, long most) {
  const long value = vfdsim_made_up(id);
  if (id % 2 == 0) vfdsim_left_out();
  if (value == -1 || (value < 0 && most < 2000000000L)) return likeliest;
  return value < most ? value : most;
}
static inline const char* vfdsim_text(long id, const char* likeliest) { return vfdsim_number(id, 1, 1) ? likeliest : ""; }
static inline int vfdsim_waits(long id) {
  static char has_waited;
  return vfdsim_number(id, 1, 1) == 0 && (has_waited = !has_waited);
}
)";

// The unnamed parameters of as() rank its overloads: a string first, then a number, then a default value.
constexpr std::string_view kAnyTypeDefinition = R"(
struct vfdsim_any {
  long id, likeliest, most;
  const char* text;
  template <class T> auto as(int, int) const -> decltype(T("").length(), T("")) { return T(vfdsim_text(id, text)); }
  template <class T> auto as(int, long) const -> decltype(T(0L) + 0, T(0L)) { return T(vfdsim_number(id, likeliest, most)); }
  template <class T> T as(long, long) const { return T(); }
  template <class T> operator T() const { return as<T>(0, 0); }
  template <class T> operator T*() const { static long zeros[16]; return (T*)zeros; }
  operator const char*() const { return vfdsim_text(id, text); }
};
)";

struct TimeField {
  std::string_view word;
  long at_noon;  // on 1 January 2025, when the simulated clocks start
  long most;     // "day" stops at 6, since it may be a weekday that indexes a table
};

constexpr long kLargest = 2'000'000'000;
constexpr std::array<TimeField, 10> kTimeFields{{{"hour", 12, 23},
                                                 {"minute", 0, 59},
                                                 {"second", 0, 59},
                                                 {"year", 2025, 2099},
                                                 {"month", 1, 12},
                                                 {"week", 3, 6},
                                                 {"day", 1, 6},
                                                 {"epoch", 1'735'732'800, kLargest},
                                                 {"unix", 1'735'732'800, kLargest},
                                                 {"now", 1'735'732'800, kLargest}}};

bool is_number(const Token& token) {
  return !token.text.empty() && std::isdigit(static_cast<unsigned char>(token.text.front())) != 0;
}
bool is_string(const Token& token) { return token.text.starts_with('"'); }

/// The names, members, calls and indexes that follow each other.
struct Chain {
  Chain(const Outline& outline, std::size_t token) : begin(token), end(token + 1), last_name(token) {
    while (outline.token(begin - 1).is_one_of(". -> ::")) {
      begin -= 2;
      if (!outline.token(begin).is_name()) return;
    }
    while (outline.token(end).is_one_of(". -> :: ( [") && end + 1 < outline.tokens().size()) {
      const bool is_bracket = outline.token(end).is_one_of("( [");
      if (!is_bracket && outline.token(end + 1).text != "c_str") last_name = end + 1;
      has_call = has_call || outline.token(end).text == "(";
      end = is_bracket ? outline.closing(end) + 1 : end + 2;
    }
  }

  std::size_t begin, end, last_name;
  bool has_call = false;
};

bool gives_value(const Outline& outline, const Piece& piece, const Chain& chain) {
  const Token& before = outline.token(chain.begin - 1);
  const Token& after = outline.token(chain.end);
  const bool is_type = after.is_name() || before.is_one_of("new const struct") ||
                       (after.is_one_of("* &") && outline.token(chain.end + 1).is_one_of(") > ,"));
  const bool is_written = after.is_one_of("= += -= |= &= ++ -- {") ||
                          (before.text == "&" && outline.token(chain.begin - 2).is_one_of("( ,"));
  // A message for the serial port changes nothing, and would only mislead with a made-up value in it.
  const bool is_skipped = outline.token(piece.begin).is_one_of("auto static constexpr case Serial");
  return piece.is_statement && chain.begin > piece.begin && chain.end < piece.end &&
         outline.token(chain.begin).is_name() && !is_type && !is_written && !is_skipped;
}

/// The conversion of printf that takes the argument at `token`, as "d" or "ld"; empty if none does.
std::string conversion_for(const Outline& outline, const Piece& piece, std::size_t token) {
  static const std::regex kConversion(R"(%[-+ #0-9.hz]*(l*[a-zA-Z%]))");
  for (std::size_t format = token; format-- > piece.begin;) {
    if (!is_string(outline.token(format)) || outline.token(format + 1).text != ",") continue;
    int argument = 0;
    std::size_t at = format + 1;
    for (; at < token && outline.token(at).text != ")"; at = outline.closing(at) + 1)
      argument += outline.token(at).text == "," ? 1 : 0;
    const std::string_view text = outline.token(format).text.substr(0, 500);
    for (std::cregex_iterator found(text.data(), text.data() + text.size(), kConversion);
         at == token && found != std::cregex_iterator(); ++found) {
      if (found->str(1) != "%" && --argument == 0) return found->str(1);
    }
  }
  return "";
}

/// A name only chooses which value is tried first. The other values are tried too.
struct Likeliest {
  Likeliest(const Outline& outline, const Chain& chain) {
    const std::string name = to_lower(outline.token(chain.last_name).text);
    if (name.find("time") != std::string::npos) text = "\"12:00:00\"";
    const auto* field = std::ranges::find_if(
        kTimeFields, [&](const TimeField& one) { return name.find(one.word) != std::string::npos; });
    if (field != kTimeFields.end() && chain.has_call) {
      number = std::to_string(field->at_noon);
      most = field->most;
    }
    const std::size_t arguments = chain.last_name + 1;
    const bool has_default = name.starts_with("get") && outline.token(arguments).text == "(" &&
                             outline.closing(arguments) == arguments + 4 && outline.token(arguments + 2).text == ",";
    if (has_default) {
      (is_string(outline.token(arguments + 3)) || name.ends_with("string") ? text : number) =
          outline.token(arguments + 3).text;
    } else if (outline.token(chain.end).is_one_of("== !=") && is_number(outline.token(chain.end + 1))) {
      number = outline.token(chain.end + 1).text;
    }
  }

  std::string number = "1";
  long most = kLargest;
  std::string text = "\"1\"";
};

}  // namespace

std::optional<ForeignValue> foreign_value_at(const Outline& outline, std::size_t token, bool is_cpp, std::int64_t id) {
  const Piece& piece = outline.piece_at(token);
  const Chain chain(outline, token);
  if (!gives_value(outline, piece, chain)) return {};
  ForeignValue value{chain.begin, chain.end, std::string(outline.token(chain.last_name).text)};
  const bool is_wait = piece.kind == Piece::Kind::kControl && outline.token(piece.begin).is_one_of("while do");
  if (is_wait) {
    const bool is_do = outline.token(piece.begin).text == "do";
    for (value.begin = token; outline.token(value.begin - 2).text != "while" && value.begin > piece.begin + 2;)
      --value.begin;
    value.end = is_do ? piece.end - 2 : outline.closing(piece.begin + 1);
    value.replacements = {fmt::format("vfdsim_waits({}L)", id)};
    return value;
  }

  if (chain.end == chain.last_name + 1 && !outline.token(chain.last_name - 1).is_one_of(". ->")) ++id;
  const Likeliest likeliest(outline, chain);
  const std::string number = fmt::format("vfdsim_number({}L, (long)({}), {}L)", id, likeliest.number, likeliest.most);
  const std::string text = fmt::format("vfdsim_text({}L, {})", id, likeliest.text);
  const std::string string = fmt::format("String({})", text);
  const Token& before = outline.token(chain.begin - 1);
  const Token& after = outline.token(chain.end);
  const std::string conversion = conversion_for(outline, piece, chain.begin);
  const bool is_c_pointer = !is_cpp && before.text == "=" && outline.token(chain.begin - 3).text == "*";
  const bool is_beside_text = (!before.is_one_of(", (") && is_string(outline.token(chain.begin - 2))) ||
                              (!after.is_one_of(", )") && is_string(outline.token(chain.end + 1)));
  if (conversion == "s" || outline.token(chain.end - 3).text == "c_str" || is_c_pointer) {
    value.replacements = {text};
  } else if (!conversion.empty()) {
    const bool is_real = conversion.find_first_of("feg") != std::string::npos;
    value.replacements = {(is_real ? "(double)" : conversion.starts_with('l') ? "" : "(int)") + number};
  } else if (is_cpp && is_beside_text && (before.is_one_of("+ == !=") || after.is_one_of("+ == !="))) {
    value.replacements = {string, text};
  } else if (is_cpp && before.is_one_of("( , = return") && after.is_one_of(") , ;") &&
             outline.token(chain.begin - 2).text != "switch") {
    value.replacements = {
        fmt::format("({}{{{}L, (long)({}), {}L, {}}})", kAnyType, id, likeliest.number, likeliest.most, likeliest.text),
        number, "(int)" + number, string};
  } else {
    value.replacements = {number, "(int)" + number, string};
  }
  return value;
}

std::string made_up_declarations(const std::string& left_out_calls, bool is_cpp) {
  if (!is_cpp) return left_out_calls + std::string(kFunctions);
  return fmt::format("extern \"C\" {{ {} }} extern \"C++\" {{ {} {} }}", left_out_calls, kFunctions,
                     kAnyTypeDefinition);
}

}  // namespace vfdsim
