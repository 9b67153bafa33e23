// Reads as much of GNU make's language as it takes to know the compiler's command lines.
#include <algorithm>
#include <regex>
#include <utility>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/file.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

bool is_unresolved(std::string_view text) { return text.find("$(") != std::string_view::npos; }

/// The first of `marks` that stands outside all brackets; or the text's size.
std::size_t find_outside_brackets(std::string_view text, std::string_view marks, std::size_t at = 0) {
  for (int depth = 0; at < text.size() && (depth > 0 || marks.find(text[at]) == std::string_view::npos); ++at)
    depth += text[at] == '(' || text[at] == '{' ? 1 : text[at] == ')' || text[at] == '}' ? -1 : 0;
  return std::min(at, text.size());
}

std::string_view text_after(std::string_view text, std::size_t at) {
  return text.substr(std::min(at + 1, text.size()));
}

/// What make's patsubst does to one word.
std::string substituted(std::string_view word, const std::string& from, const std::string& to) {
  const std::size_t mark = from.find('%');
  if (mark == std::string::npos) return word == from ? to : std::string(word);
  const bool fits =
      word.size() + 1 >= from.size() && word.starts_with(from.substr(0, mark)) && word.ends_with(from.substr(mark + 1));
  return fits ? replaced(to, "%", std::string(word.substr(mark, word.size() + 1 - from.size()))) : std::string(word);
}

/// A Makefile's variables. What cannot be worked out, such as a shell's output, expands to $(ITS_NAME).
class MakeVariables {
 public:
  explicit MakeVariables(fs::path folder) : folder_(std::move(folder)) {}

  std::string expand(std::string_view text, int depth = 0) {
    constexpr int kDeepest = 40;
    constexpr std::size_t kMostWork = 8 << 20;
    std::string result;
    for (std::size_t at = 0; at < text.size(); ++at) {
      if (text[at] != '$' || at + 1 == text.size()) {
        result += text[at];
      } else if (text[++at] == '(' || text[at] == '{') {
        const std::size_t end = find_outside_brackets(text, ")}", at + 1);
        result += value_of(text.substr(at + 1, end - at - 1), depth + 1);
        at = end;
      } else {
        result += text[at] == '$' ? "$" : value_of(text.substr(at, 1), depth + 1);
      }
      if (depth > kDeepest || work_ + result.size() > kMostWork)
        refuse("{}: the variables of its Makefile refer to each other without end", folder_.string());
    }
    work_ += result.size() + text.size();
    return result;
  }

  std::map<std::string, std::string> values{{"CURDIR", "."}, {"PWD", "."}};

 private:
  std::string value_of(std::string_view reference, int depth) {
    if (reference.find_first_of("@<^*?+") == 0) return "file";  // an automatic variable
    const std::size_t end = find_outside_brackets(reference, " \t:");
    const std::string name = expand(reference.substr(0, end), depth);
    if (end == reference.size()) return values.contains(name) ? expand(values[name], depth) : "";
    const bool is_substitution = reference[end] == ':';
    Words arguments;
    for (std::size_t at = end; at < reference.size();) {
      const std::size_t next = find_outside_brackets(reference, is_substitution ? "=" : ",", at + 1);
      arguments.emplace_back(trim(expand(reference.substr(at + 1, next - at - 1), depth)));
      at = next;
    }
    if (!is_substitution) return call(name, arguments);
    const std::string stem = arguments.front().find('%') == std::string::npos ? "%" : "";
    return call("patsubst", {stem + arguments.front(), stem + arguments.back(), expand(values[name], depth)});
  }

  std::string call(const std::string& function, const Words& arguments) const {
    std::string result;
    for (const std::string_view each : split_words(arguments.back())) {
      const std::string word(each);
      if (is_unresolved(word) || is_listed(function, "strip sort")) {
        result += word;
      } else if (function == "patsubst" && arguments.size() == 3) {
        result += substituted(word, arguments[0], arguments[1]);
      } else if (function == "subst" && arguments.size() == 3 && !arguments[0].empty()) {
        result += replaced(word, arguments[0], arguments[1]);
      } else if (function == "addprefix" || function == "addsuffix") {
        result += function == "addprefix" ? arguments[0] + word : word + arguments[0];
      } else if (function == "notdir" || function == "basename") {
        result += function == "notdir" ? fs::path(word).filename() : fs::path(word).replace_extension();
      } else if (function == "wildcard") {
        for (const std::string& file : files_matching(word, folder_)) result += file + ' ';
      } else {
        return "$(" + function + ')';
      }
      result += ' ';
    }
    return std::string(trim(result));
  }

  fs::path folder_;
  std::size_t work_ = 0;
};

class Makefile {
 public:
  Makefile(Project& project, const fs::path& file)
      : project_(project), file_(file), folder_(file.parent_path()), variables_(folder_) {
    read(file);
  }

  std::vector<fs::path> apply() {
    for (const Rule* rule : rules_for_default_goal()) {
      std::ranges::copy(split_as_shell(rule->prerequisites), std::back_inserter(files_));
      if (rule->prerequisites.find('=') != std::string::npos)
        doubt_setting(project_, rule->place, "a variable that is set for one target");
      for (const SourceLine& line : rule->recipe) take_command(split_as_shell(variables_.expand(line.text)), line);
    }
    // Without a rule of its own, make compiles with these variables. A Makefile for this computer says nothing.
    if (!has_compiled_ && !is_listed(variables_.expand("$(CC)"), "gcc cc clang"))
      take_command(split_as_shell(variables_.expand("some-gcc $(CPPFLAGS) $(CFLAGS) $(LDFLAGS)")), {file_, 1});
    for (const char* name : {"$(MCU)", "$(DEVICE)", "$(MCU_TARGET)"}) {
      const std::string mcu = to_lower(trim(variables_.expand(name)));
      if (project_.mcu.empty() && mcu.starts_with("at")) project_.mcu = mcu;
    }
    project_.hertz = extract_cpu_clock(project_);
    for (const char* name : {"$(F_CPU)", "$(CLOCK)"}) {
      if (project_.hertz == 0) project_.hertz = hertz_in(variables_.expand(name));
    }
    return sources();
  }

 private:
  struct Rule {
    Words targets;
    std::string prerequisites;
    SourceLine place;
    std::vector<SourceLine> recipe;
  };
  /// The state of an ifeq, an ifdef or a define. Where the condition is unknown, every branch is read.
  enum class Branch { kTaken, kNotYet, kDone, kUnknown };

  void read(const fs::path& file) {
    if (!read_files_.insert(file).second) return;
    const std::string text = read_text(file) + '\n';
    SourceLine line{file, 1};
    int number = 1;
    for (const char c : text) {
      if (c != '\n') {
        line.text += c;
        continue;
      }
      ++number;
      if (const std::size_t last = line.text.find_last_not_of(" \t");
          last != std::string::npos && line.text[last] == '\\') {
        line.text.replace(last, std::string::npos, " ");
      } else {
        read_line(std::exchange(line, {file, number}));
      }
    }
  }

  void read_line(const SourceLine& line) {
    const std::string_view code = trim(std::string_view(line.text).substr(0, line.text.find('#')));
    const std::string_view keyword = code.substr(0, code.find_first_of(" \t("));
    const std::string_view rest = trim(code.substr(keyword.size()));
    const bool is_recipe = is_in_rule_ && line.text.starts_with('\t');
    if (code.empty() || (!is_recipe && read_conditional(keyword, rest))) return;
    if (std::ranges::count(branches_, Branch::kNotYet) + std::ranges::count(branches_, Branch::kDone) > 0) return;
    if (is_recipe) {
      rules_.back().recipe.push_back(line);
    } else if (is_listed(keyword, "include -include sinclude")) {
      for (const std::string& name : split_as_shell(variables_.expand(rest))) {
        const fs::path file = find_as_windows_does(folder_, name);
        if (is_file(file) && file.extension() != ".d") read(file);
        if (!is_file(file) && keyword == "include" && !name.ends_with(".d"))
          doubt_setting(project_, {line.file, line.line}, "the missing file " + name, "put that file in its place");
      }
    } else if (!read_statement(is_listed(keyword, "export override") ? rest : code, line) &&
               !is_listed(code, "export* unexport* vpath* $(info* $(warning*")) {
      doubt_setting(project_, {line.file, line.line}, std::string(code));
    }
  }

  Branch test(std::string_view keyword, std::string_view condition) {
    if (keyword.ends_with("def")) {
      const bool is_set = !variables_.values[variables_.expand(condition)].empty();
      return is_set == (keyword == "ifdef") ? Branch::kTaken : Branch::kNotYet;
    }
    Words sides = split_as_shell(variables_.expand(condition));
    if (condition.starts_with('(')) {
      const std::string_view inner = condition.substr(1, condition.size() - 2);
      const std::size_t comma = find_outside_brackets(inner, ",");
      sides = {variables_.expand(inner.substr(0, comma)), variables_.expand(text_after(inner, comma))};
    }
    sides.resize(2);
    if (is_unresolved(sides[0] + sides[1])) return Branch::kUnknown;
    return (trim(sides[0]) == trim(sides[1])) == (keyword == "ifeq") ? Branch::kTaken : Branch::kNotYet;
  }

  bool read_conditional(std::string_view keyword, std::string_view rest) {
    if (is_listed(keyword, "ifeq ifneq ifdef ifndef")) {
      branches_.push_back(test(keyword, rest));
    } else if (keyword == "define") {
      variables_.values[std::string(rest.substr(0, rest.find_first_of(" =")))] = "$(define it)";
      branches_.push_back(Branch::kDone);
    } else if (branches_.empty() || !is_listed(keyword, "else endif endef")) {
      return false;
    } else if (keyword != "else") {
      branches_.pop_back();
    } else if (branches_.back() == Branch::kNotYet) {
      const std::string_view next = rest.substr(0, rest.find_first_of(" \t("));
      branches_.back() = rest.empty() ? Branch::kTaken : test(next, trim(rest.substr(next.size())));
    } else if (branches_.back() == Branch::kTaken) {
      branches_.back() = Branch::kDone;
    }
    return true;
  }

  /// Returns whether it is an assignment or a rule.
  bool read_statement(std::string_view code, const SourceLine& line) {
    const std::size_t mark = find_outside_brackets(code, ":=");
    if (mark == code.size() || mark == 0) return false;
    const std::size_t sign = std::min(code.find_first_not_of(':', mark), code.size());
    is_in_rule_ = code.substr(sign, 1) != "=";
    if (is_in_rule_) {
      const std::size_t end = find_outside_brackets(code, ";", sign);
      rules_.push_back({split_as_shell(variables_.expand(code.substr(0, mark))),
                        variables_.expand(code.substr(sign, end - sign)),
                        {line.file, line.line},
                        {{line.file, line.line, std::string(text_after(code, end))}}});
      return true;
    }
    const char kind = code[sign - 1];
    const std::string name = variables_.expand(trim(code.substr(0, is_listed({&kind, 1}, "+ ? !") ? sign - 1 : mark)));
    std::string value(kind == '!' ? "$(shell it)" : trim(text_after(code, sign)));
    if (std::ranges::count(branches_, Branch::kUnknown) > 0) value += " $(ifeq it)";
    if (kind == ':') value = replaced(variables_.expand(value), "$", "$$");
    std::string& variable = variables_.values[name];
    if (kind == '+') value = variable + ' ' + value;
    if (kind != '?' || variable.empty()) variable = value;
    return true;
  }

  /// Files are matched by their stems, and pattern rules always count, since those turn one extension into another.
  std::vector<const Rule*> rules_for_default_goal() {
    const auto is_pattern = [](const std::string& target) { return target.find('%') != std::string::npos; };
    const auto is_special = [&](const std::string& target) { return is_pattern(target) || target.starts_with('.'); };
    std::set<fs::path> wanted;
    for (const std::string& goal : split_as_shell(variables_.expand("$(.DEFAULT_GOAL)"))) wanted.insert(goal);
    for (const Rule& rule : rules_) {
      // A first rule that only prints help needs nothing.
      if (wanted.empty() && !rule.targets.empty() && !is_special(rule.targets[0]) && rule.targets[0] != "help")
        wanted.insert(fs::path(rule.targets[0]).stem());
    }
    const auto is_wanted = [&](const std::string& target) {
      return is_pattern(target) || is_listed(target, ".c.* .cpp.*") || wanted.contains(fs::path(target).stem());
    };
    std::vector<const Rule*> rules;
    for (std::size_t before = rules_.size() + 1; std::exchange(before, rules.size()) != rules.size();) {
      for (const Rule& rule : rules_) {
        if (std::ranges::count(rules, &rule) > 0 || std::ranges::none_of(rule.targets, is_wanted)) continue;
        rules.push_back(&rule);
        for (const std::string& file : split_as_shell(rule.prerequisites)) wanted.insert(fs::path(file).stem());
      }
    }
    return rules;
  }

  void take_command(const Words& words, const SourceLine& line) {
    static const std::regex kCrossCompiler(R"(.{1,200}-(gcc|g\+\+)(\.exe)?)");
    auto word =
        std::ranges::find_if(words, [](const std::string& each) { return std::regex_match(each, kCrossCompiler); });
    if (word == words.end() || is_listed(words[0], "echo @echo") || std::ranges::count(words, "assembler-with-cpp") > 0)
      return;
    Words flags;
    std::set<std::string> macros;
    for (++word; word != words.end() && !is_listed(*word, "; && || | >* 2>*"); ++word) {
      if (word->starts_with("-mmcu=")) {
        // From here on the command line is known, so GCC's defaults hold and not the Arduino IDE's.
        project_.code_flags = {"-O0", "-fno-lto"};
        project_.mcu = to_lower(word->substr(word->find('=') + 1));
      } else if (is_listed(*word, "-* @* `*") || word->ends_with(".a") || is_unresolved(*word) ||
                 is_listed(word[-1], kFlagsWithArgument)) {
        flags.push_back(*word);
        if (word->starts_with("-D")) macros.insert(*word);
      } else {
        files_.push_back(*word);
      }
    }
    has_compiled_ = has_compiled_ || flags != Words{"--version"};
    if (!macros.empty() && !macros_.empty() && macros != macros_)
      doubt_setting(project_, {line.file, line.line}, "macros that differ from one command to another");
    if (macros_.empty()) macros_ = macros;
    import_flags(project_, flags, {line.file, line.line}, folder_);
  }

  /// The sources whose stems the rules name. A variable may say in which folder such a source lies.
  std::vector<fs::path> sources() {
    if (std::ranges::any_of(files_, is_unresolved)) return {};
    std::set<std::string> stems;
    std::vector<fs::path> candidates = project_.sources;
    for (const std::string& file : files_) {
      if (is_compiled(file) || file.ends_with(".o")) stems.insert(to_lower(fs::path(file).stem().string()));
    }
    for (const auto& [name, value] : std::map(variables_.values))
      std::ranges::copy(split_as_shell(variables_.expand(value)), std::back_inserter(files_));
    for (const std::string& file : files_) {
      const std::string name = substituted(file, "%.o", "%.c");
      if (is_compiled(name)) candidates.push_back(find_as_windows_does(folder_, name));
    }
    std::vector<fs::path> named;
    for (const fs::path& file : candidates) {
      if (is_file(file) && stems.contains(to_lower(file.stem().string())) && std::ranges::count(named, file) == 0)
        named.push_back(file);
    }
    return named;
  }

  Project& project_;
  fs::path file_, folder_;
  MakeVariables variables_;
  std::set<fs::path> read_files_;
  std::vector<Branch> branches_;
  std::vector<Rule> rules_;
  bool is_in_rule_ = false;
  bool has_compiled_ = false;
  std::set<std::string> macros_;  // of the first command that has any
  Words files_;                   // that the rules and commands name
};

}  // namespace

std::vector<fs::path> read_makefile(Project& project, const fs::path& file) { return Makefile(project, file).apply(); }

}  // namespace vfdsim
