#include "tools/builder/prune/macro_switches.h"

#include <algorithm>
#include <regex>

#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

/// A file's tokens, with each directive taken apart.
struct ScannedFile {
  ScannedFile(const std::string& file, const SourceText& source)
      : path(file), text(&source), tokens(tokens_of_source(source.code())) {}

  Tokens directive(std::size_t at) const {
    return at < tokens.size() && tokens[at].text.starts_with('#') ? tokens_of_source(tokens[at].text.substr(1))
                                                                  : Tokens{};
  }
  std::string_view keyword(std::size_t at) const { return directive(at).empty() ? "" : directive(at).front().text; }
  /// The macro that the token there defines, or nothing.
  std::string_view defines(std::size_t at) const {
    return keyword(at) == "define" && directive(at).size() > 1 ? directive(at)[1].text : "";
  }
  int line_of(std::size_t at) const { return text->line_at(tokens[at].text.data() - text->code().data()); }

  std::optional<LineRange> function_around(std::size_t at) const {
    const std::vector<std::size_t> statements = text->statements_on(line_of(at));
    for (auto outer = statements.empty() ? std::nullopt : text->statement(statements.front()).parent; outer;
         outer = text->statement(*outer).parent) {
      const SourceStatement& statement = text->statement(*outer);
      const bool is_body = statement.kind == SourceStatement::Kind::kBlock && statement.parent &&
                           text->statement(*statement.parent).kind == SourceStatement::Kind::kDefinition;
      if (is_body) return LineRange{path, text->line_at(statement.begin), text->line_at(statement.end)};
    }
    return {};
  }

  std::string path;
  const SourceText* text;
  Tokens tokens;
};

/// The functions that the code from an #if to its #endif lies in, or whose macros and constants it defines.
std::vector<LineRange> functions_changed_by(const std::vector<ScannedFile>& files, const ScannedFile& file,
                                            std::size_t opening) {
  std::vector<LineRange> functions;
  std::set<std::string_view> defined;
  bool prints = false;
  for (std::size_t at = opening + 1, depth = 1; at + 1 < file.tokens.size(); ++at) {
    if (file.keyword(at).starts_with("if")) ++depth;
    if (file.keyword(at) == "endif" && --depth == 0) break;
    const Token& token = file.tokens[at];
    const auto is_print = [](const Token& word) { return word.is_one_of("Serial printf"); };
    if (!file.defines(at).empty() && std::ranges::none_of(file.directive(at), is_print) && !prints)
      defined.insert(file.defines(at));
    prints = is_print(token) || std::ranges::any_of(file.directive(at), is_print) || (prints && token.text != ";");
    if (prints || !token.is_name()) continue;
    if (const auto function = file.function_around(at)) {
      functions.push_back(*function);
    } else if (file.tokens[at + 1].text == "=") {
      defined.insert(token.text);
    }
  }
  for (const ScannedFile& user : files) {
    for (std::size_t at = 0; at < user.tokens.size() && !defined.empty(); ++at) {
      if (const auto function = defined.contains(user.tokens[at].text) ? user.function_around(at) : std::nullopt)
        functions.push_back(*function);
    }
  }
  return functions;
}

}  // namespace

void find_macro_switches(const std::vector<std::string>& files, SourceIndex& source,
                         const std::vector<std::string>& defined, LeftOut& left_out) {
  static const std::regex kOfThePlatform(
      "^(_|ARDUINO|ESP|STM32|CONFIG_|HAL_|USE_(HAL|FULL)|AVR|F_CPU|VFDSIM|PLATFORMIO|CORE_|TEENSY|SPI_HAS|NDEBUG|"
      "defined$)");
  std::vector<ScannedFile> scanned;
  std::set<std::string, std::less<>> known;
  bool lacks_own_header = false;
  for (const std::string& macro : defined) known.insert(macro.substr(0, macro.find('=')));
  for (const std::string& path : files) {
    const ScannedFile& file = scanned.emplace_back(path, source.file(path));
    for (std::size_t at = 0; at < file.tokens.size(); ++at) {
      known.emplace(file.defines(at));
      const auto is_named = [&](const std::string& name) {
        return file.tokens[at].text.find('"' + name + '"') != std::string_view::npos;
      };
      lacks_own_header =
          lacks_own_header || (file.keyword(at) == "include" && std::ranges::any_of(left_out.missing, is_named));
    }
  }
  if (!lacks_own_header) return;
  for (const ScannedFile& file : scanned) {
    for (std::size_t at = 0; at < file.tokens.size(); ++at) {
      if (!Token{file.keyword(at)}.is_one_of("if ifdef ifndef elif")) continue;
      const Tokens words = file.directive(at);
      const auto unknown = std::find_if(words.begin() + 1, words.end(), [&](const Token& word) {
        return word.is_name() && !known.contains(word.text) &&
               !std::regex_search(std::string(word.text.substr(0, 100)), kOfThePlatform);
      });
      if (unknown != words.end())
        left_out.switches.push_back(
            {{file.path, file.line_of(at)}, std::string(unknown->text), functions_changed_by(scanned, file, at)});
    }
  }
}

}  // namespace vfdsim
