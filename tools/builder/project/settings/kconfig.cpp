// Works out ESP-IDF's CONFIG_ macros as Kconfiglib does. Only the project's own Kconfig files are at hand.
#include <algorithm>
#include <array>
#include <utility>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/builder/project/settings/build_file.h"
#include "tools/builder/project/settings/readers.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

/// The tokens of an expression. An empty one holds.
using Expression = Words;

Expression both(Expression one, const Expression& other) {
  if (one.empty() || other.empty()) return one.empty() ? other : one;
  one.insert(one.begin(), "(");
  one.insert(one.end(), {")", "&&", "("});
  one.insert(one.end(), other.begin(), other.end());
  one.emplace_back(")");
  return one;
}

Words kconfig_words(std::string_view line) {
  Words words;
  for (const Token& token : tokens_of_source(line)) {
    if (token.text.starts_with('#')) break;
    if (words.empty() || !words.back().ends_with('-')) words.emplace_back();  // a minus is part of its number
    words.back() += token.text;
  }
  return words;
}

std::string unquoted(const std::string& word) {
  const bool is_quoted = word.size() >= 2 && (word.front() == '"' || word.front() == '\'');
  return is_quoted ? unescaped_file(std::string_view(word).substr(1, word.size() - 2)) : word;
}

class Kconfig {
 public:
  /// `is_complete` if there is an sdkconfig, in which ESP-IDF has written its own options too.
  Kconfig(Project& project, bool is_complete) : project_(project), is_complete_(is_complete) {}

  /// Of two assignments, the later one counts.
  void read_saved(const fs::path& file) {
    const std::string text = is_file(file) ? read_text(file) : "";
    for (const std::string_view line : split(text, '\n')) {
      const bool is_off = line.starts_with("# CONFIG_") && line.ends_with(" is not set");
      if (!is_off && (!line.starts_with("CONFIG_") || line.find('=') == std::string_view::npos)) continue;
      const std::string_view rest = line.substr(line.find('_') + 1);
      const Words value = kconfig_words(is_off ? "n" : rest.substr(rest.find('=') + 1));
      if (!value.empty()) save(std::string(rest.substr(0, rest.find_first_of(" ="))), value.front());
    }
  }

  void save(const std::string& name, const std::string& value) { saved_[name] = {value, ++assignments_}; }
  std::string saved(const std::string& name) const {
    return saved_.contains(name) ? unquoted(saved_.at(name).value) : "";
  }

  void read_options(const fs::path& file) {
    if (!is_file(file) || !read_files_.insert(file).second) return;
    const std::string text = read_text(file);
    std::size_t help_indent = kNoHelp;
    SourceLine line{file};
    for (std::size_t at = 0; at < text.size();) {
      const std::string whole = replaced(text.substr(at, text.find('\n', at) - at), "\t", "        ");
      at = std::min(text.find('\n', at), text.size()) + 1;
      ++line.line;
      const std::size_t indent = whole.find_first_not_of(' ');
      // A help text goes on for as long as its lines are indented as far as its first.
      if (help_indent == 0 && indent != std::string::npos) help_indent = indent > entry_indent_ ? indent : kNoHelp;
      if (indent >= help_indent) continue;
      help_indent = kNoHelp;
      line.text += trim(whole);
      if (line.text.ends_with('\\')) {
        line.text.back() = ' ';
        continue;
      }
      const Words words = kconfig_words(std::exchange(line.text, ""));
      if (words.empty()) continue;
      if (is_listed(words[0], "config menuconfig choice")) entry_indent_ = indent;
      if (is_listed(words[0], "help ---help*")) {
        help_indent = 0;
      } else if (!read_entry(words, line) && !read_property(words) && !is_complete_) {
        doubt_setting(project_, line, std::string(trim(whole)), kRemedy);
      }
    }
  }

  void define_macros() {
    std::map<std::string, std::string> values;
    for (const auto& [name, saved] : saved_) values[name] = saved.value;
    for (const auto& [name, option] : options_) {
      if (option.is_choice || option.type.empty()) continue;
      std::string& value = values[name] = value_of(name);
      if (option.type == "string" && holds(option.depends, option)) value = quoted_for_c(value);
      if (option.type == "hex" && !value.empty() && !to_lower(value).starts_with("0x")) value.insert(0, "0x");
    }
    for (const auto& [name, value] : values) {
      if (!value.empty() && value != "n")
        project_.macros.push_back("CONFIG_" + name + '=' + (value == "y" ? "1" : value));
    }
  }

 private:
  static constexpr std::size_t kNoHelp = std::string::npos;
  static constexpr const char* kRemedy = "run `idf.py reconfigure`, which writes every option into sdkconfig";

  struct Property {
    Expression value, condition;
  };
  /// A config, a choice, a menu or an if.
  struct Option {
    std::string type, choice;  // the choice that it is a member of
    bool is_choice = false;
    Expression depends;
    Expression prompt{"n"};  // when the user can set it
    std::vector<Property> defaults, ranges;
    std::vector<Expression> selected_by;
    Words members;
    SourceLine place;
  };
  struct Saved {
    std::string value;
    int order = 0;
  };

  bool read_entry(const Words& words, const SourceLine& line) {
    const std::string& keyword = words[0];
    if (is_listed(keyword, "endmenu endif endchoice")) {
      if (!blocks_.empty()) blocks_.pop_back();
    } else if (is_listed(keyword, "source rsource osource orsource") && words.size() == 2) {
      const fs::path file = find_as_windows_does(fs::path(line.file).parent_path(), unquoted(words[1]));
      read_options(file);
      return is_file(file) || keyword.starts_with('o');
    } else if (is_listed(keyword, "config menuconfig choice menu if comment mainmenu")) {
      // Entries without a name of their own get one that no symbol can have.
      current_ = keyword.ends_with("config") && words.size() > 1 ? words[1] : ' ' + format_place(line);
      Option& option = options_[current_];
      option.place = line;
      option.is_choice = keyword == "choice";
      for (const std::string& block : blocks_) {
        if (!options_[block].is_choice || keyword != "config") continue;
        options_[block].members.push_back(current_);
        option.choice = block;
        option.type = "bool";
      }
      if (!blocks_.empty()) option.depends = options_[blocks_.back()].depends;
      if (keyword == "if") option.depends = both(option.depends, {words.begin() + 1, words.end()});
      if (is_listed(keyword, "choice menu if")) blocks_.push_back(current_);
    } else {
      return false;
    }
    return true;
  }

  bool read_property(const Words& words) {
    Option& option = options_[current_];
    const std::string& keyword = words[0];
    const auto mark = std::find(words.begin() + 1, words.end(), "if");
    const Property property{{words.begin() + 1, mark}, {mark == words.end() ? mark : mark + 1, words.end()}};
    const bool is_type = is_listed(keyword, "bool int hex string");
    if (is_type || keyword == "def_bool") option.type = is_type ? keyword : "bool";
    if (property.value.empty()) return is_type;
    if (is_type || keyword == "prompt") {
      option.prompt = property.condition;
    } else if (keyword == "default" || keyword == "def_bool") {
      option.defaults.push_back(property);
    } else if (keyword == "depends") {
      option.depends = both(option.depends, {words.begin() + 2, words.end()});
    } else if (keyword == "range" && property.value.size() == 2) {
      option.ranges.push_back(property);
    } else if (keyword == "select") {
      options_[property.value[0]].selected_by.push_back(both({current_}, property.condition));
    } else {
      return false;
    }
    return true;
  }

  /// Reads the operators that bind at least as tightly as `level`: ||, then &&, then the comparisons.
  std::string evaluate(const Expression& words, std::size_t& at, int level, const Option& user) {
    constexpr int kDeepest = 400;
    constexpr std::array<std::string_view, 3> kOperators{"||", "&&", "= != < > <= >="};
    if (++depth_ > kDeepest) refuse("{}: this option's conditions are nested too deeply", format_place(user.place));
    const std::string first = at < words.size() ? words[at++] : "n";
    std::string value = first == "!"   ? (evaluate(words, at, 2, user) == "y" ? "n" : "y")
                        : first == "(" ? evaluate(words, at, 0, user)
                                       : symbol(first, user);
    if (first == "(") ++at;
    for (int tightness = 2; tightness >= level; --tightness) {
      while (at < words.size() && is_listed(words[at], kOperators.at(tightness))) {
        const std::string& sign = words[at++];
        value = combine(value, sign, evaluate(words, at, tightness + 1, user)) ? "y" : "n";
      }
    }
    --depth_;
    return value;
  }

  static std::optional<std::int64_t> number(const std::string& text, int base = 10) {
    const std::optional<std::int64_t> size = parse_integer(text.substr(text.starts_with('-') ? 1 : 0), base);
    return size && text.starts_with('-') ? -*size : size;
  }

  static bool combine(const std::string& left, const std::string& sign, const std::string& right) {
    if (sign == "||") return left == "y" || right == "y";
    if (sign == "&&") return left == "y" && right == "y";
    const bool are_numbers = number(left) && number(right);
    const bool is_less = are_numbers ? number(left) < number(right) : left < right;
    if (are_numbers ? number(left) == number(right) : left == right) return is_listed(sign, "= <= >=");
    return sign == "!=" || sign.starts_with(is_less ? '<' : '>');
  }

  std::string evaluate(const Expression& words, const Option& user) {
    std::size_t at = 0;
    return words.empty() ? "y" : evaluate(words, at, 0, user);
  }
  bool holds(const Expression& words, const Option& user) { return evaluate(words, user) == "y"; }
  bool is_visible(const Option& option) { return holds(both(option.depends, option.prompt), option); }

  std::string symbol(const std::string& word, const Option& user) {
    if (options_.contains(word) && !options_[word].type.empty()) return value_of(word);
    if (saved_.contains(word)) return saved(word);
    if (!Token{word}.is_name() || word == "y" || word == "n" || (user.type == "hex" && number(word, 16)))
      return unquoted(word);
    if (!is_complete_ && !word.starts_with("IDF_TARGET_"))
      doubt_setting(project_, line_with(word, user.place), "ESP-IDF's own option " + word, kRemedy);
    return "n";
  }

  std::string value_of(const std::string& name) {
    const Option& option = options_[name];
    if (values_.emplace(name, "n").second)  // the "n" ends a circle
      values_[name] = option.is_choice ? chosen_member(option) : work_out(name, option);
    return values_[name];
  }

  std::string chosen_member(const Option& choice) {
    Words members = choice.members;
    std::erase_if(members, [&](const std::string& member) { return !is_visible(options_[member]); });
    const auto order = [&](const std::string& member) { return saved(member) == "y" ? saved_[member].order : 0; };
    if (members.empty()) return "";
    if (std::string last = std::ranges::max(members, {}, order); order(last) > 0) return last;
    for (const Property& each : choice.defaults) {
      if (std::ranges::count(members, each.value[0]) > 0 && holds(each.condition, choice)) return each.value[0];
    }
    return members.front();
  }

  /// A range counts only if both its ends are known; ESP-IDF's examples take theirs from a file of its own.
  std::string clamped(const std::string& value, const Option& option) {
    const int base = option.type == "hex" ? 16 : 10;
    for (const Property& range : option.ranges) {
      if (!holds(range.condition, option)) continue;
      const auto end = [&](const std::string& word) { return options_.contains(word) ? symbol(word, option) : word; };
      const std::string low = end(range.value[0]);
      const std::string high = end(range.value[1]);
      if (!number(low, base) || !number(high, base)) break;
      return number(value, base) < number(low, base) ? low : number(value, base) > number(high, base) ? high : value;
    }
    return value;
  }

  std::string work_out(const std::string& name, const Option& option) {
    if (!option.choice.empty()) return value_of(option.choice) == name ? "y" : "n";
    if (std::ranges::any_of(option.selected_by, [&](const Expression& each) { return holds(each, option); }))
      return "y";
    if (saved_.contains(name) && is_visible(option) && clamped(saved(name), option) == saved(name)) return saved(name);
    for (const Property& each : option.defaults) {
      if (holds(both(option.depends, each.condition), option)) return clamped(evaluate(each.value, option), option);
    }
    return option.type == "bool" ? "n" : "";
  }

  Project& project_;
  bool is_complete_;
  std::map<std::string, Saved> saved_;
  std::map<std::string, Option> options_;
  std::map<std::string, std::string> values_;
  std::set<fs::path> read_files_;
  Words blocks_;  // the open menus, ifs and choices
  std::string current_;
  std::size_t entry_indent_ = 0;
  int assignments_ = 0;
  int depth_ = 0;
};

}  // namespace

std::string target_option(std::string target) {
  std::ranges::transform(target, target.begin(), [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
  return "IDF_TARGET_" + target;
}

void read_sdkconfig(Project& project, const fs::path& saved, std::string target) {
  const fs::path defaults = project.folder / "sdkconfig.defaults";
  Kconfig kconfig(project, is_file(saved));
  for (const fs::path& file : {defaults, saved}) kconfig.read_saved(file);
  if (target.empty()) target = kconfig.saved("IDF_TARGET");
  if (target.empty()) {
    target = "esp32";
    project.title += ", taken to be for the original esp32 since no sdkconfig names a target";
  } else {
    project.title += ", for the " + target;
  }
  if (is_file(defaults)) kconfig.read_saved(project.folder / ("sdkconfig.defaults." + target));
  kconfig.read_saved(saved);
  kconfig.save("IDF_TARGET", quoted_for_c(target));
  kconfig.save(target_option(target), "y");
  std::vector<fs::path> components{project.folder / "main", project.folder / "src"};
  for (const Library& library : project.libraries) components.push_back(library.folder);
  for (const fs::path& component : components) {
    for (const char* name : {"Kconfig.projbuild", "Kconfig"}) kconfig.read_options(component / name);
  }
  kconfig.define_macros();
}

}  // namespace vfdsim
