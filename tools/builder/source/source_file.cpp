#include "tools/builder/source/source_file.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/trace/io/encoding.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

constexpr std::array<std::pair<FileKind, std::string_view>, 8> kExtensions{{
    {FileKind::kC, ".c"},
    {FileKind::kCpp, ".cpp .cc .cxx .c++"},
    {FileKind::kAssembly, ".s .sx"},
    {FileKind::kHeader, ".h .hh .hpp .hxx .tpp .ipp .inc"},
    {FileKind::kSketch, ".ino .pde"},
    {FileKind::kPython, ".py"},
    {FileKind::kBinary, ".elf .hex .ihx"},
    {FileKind::kZip, ".zip"},
}};

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (!entry.path().filename().string().starts_with('.')) entries.push_back(entry.path());
  }
  std::ranges::sort(entries, {}, [](const fs::path& path) { return std::pair(to_lower(path.string()), path); });
  return entries;
}

/// macOS stores an accented letter as the plain letter and a combining mark. Without Unicode's tables, such a pair is
/// taken to equal any one letter beyond ASCII.
bool is_decomposed_form(const std::string& name, const std::string& composed) {
  const auto is_mark = [](char32_t c) { return (c >= 0x300 && c <= 0x36F) || c == 0x3099 || c == 0x309A; };
  std::u32string letters;
  for (const char32_t c : from_utf8(to_lower(name))) {
    if (is_mark(c) && !letters.empty()) letters.pop_back();
    letters += c;
  }
  return std::ranges::equal(letters, from_utf8(to_lower(composed)),
                            [&](char32_t one, char32_t other) { return is_mark(one) ? other > 0x7F : one == other; });
}

/// Whether the name at `at` has a parameter list and a body.
bool begins_definition(const Tokens& tokens, std::size_t at) {
  if (!tokens[at].is_name() || at + 1 == tokens.size() || tokens[at + 1].text != "(") return false;
  const auto end =
      std::find_if(tokens.begin() + at + 2, tokens.end(), [](const Token& t) { return t.is_one_of("( )"); });
  return end != tokens.end() && end + 1 != tokens.end() && end->text == ")" && end[1].text == "{" &&
         (at == 0 || tokens[at - 1].text != "::");
}

/// Follows a file's directives.
class Conditions {
 public:
  explicit Conditions(SourceSurvey& survey) : survey_(survey) {}

  bool is_sure() const { return std::ranges::count(is_open_to_doubt_, true) == 0; }

  void read(std::string_view directive) {
    const Tokens words = tokens_of_source(directive.substr(1));
    if (words.empty()) return;
    const std::string_view subject = words.size() > 1 ? words[1].text : "";
    const std::string_view keyword = words.front().text;
    if (keyword.starts_with("if")) is_open_to_doubt_.push_back(true);
    if (keyword == "endif" && !is_open_to_doubt_.empty()) is_open_to_doubt_.pop_back();
    if (keyword == "include" && is_sure() && !subject.empty()) {
      const std::string_view rest = directive.substr(subject.data() - directive.data() + 1);
      survey_.includes.emplace_back(rest.substr(0, rest.find_first_of("\">")));
    }
    if (keyword == "define") {
      if (subject == may_guard_ && !is_open_to_doubt_.empty()) is_open_to_doubt_.back() = false;
      std::string value;
      for (std::size_t at = 2; at < words.size(); ++at) value += words[at].text;
      survey_.macros.emplace(subject, value);
    }
    const bool is_not_defined = keyword == "if" && subject == "!" && (words.size() == 4 || words.size() == 6);
    may_guard_ = keyword == "ifndef" ? subject : is_not_defined ? words[words.size() == 4 ? 3 : 4].text : "";
  }

 private:
  SourceSurvey& survey_;
  std::vector<bool> is_open_to_doubt_;  // of each #if around; an include guard is not
  std::string_view may_guard_;
};

}  // namespace

FileKind kind_of(const fs::path& file) {
  const std::string extension = to_lower(file.extension().string());
  for (const auto& [kind, extensions] : kExtensions) {
    if (Token{extension}.is_one_of(extensions)) return kind;
  }
  return FileKind::kOther;
}

bool is_compiled(const fs::path& file) {
  const FileKind kind = kind_of(file);
  return kind == FileKind::kC || kind == FileKind::kCpp || kind == FileKind::kAssembly;
}

bool is_folder(const fs::path& path) {
  std::error_code ignored;
  return fs::is_directory(path, ignored);
}

bool is_file(const fs::path& path) {
  std::error_code ignored;
  return fs::is_regular_file(path, ignored);
}

fs::path made_absolute(const fs::path& path) {
  const fs::path whole = fs::absolute(path.empty() ? "." : path).lexically_normal();
  return whole.has_filename() ? whole : whole.parent_path();
}

bool lies_in(const fs::path& file, const fs::path& folder) { return file.string().starts_with((folder / "").string()); }

fs::path find_as_windows_does(const fs::path& folder, std::string_view name) {
  fs::path found = folder;
  const std::string with_slashes = replaced(std::string(name), "\\", "/");
  for (const std::string_view part : split(with_slashes, '/')) {
    if (part.empty()) continue;
    if (is_folder(found / part) || is_file(found / part)) {
      found /= part;
      continue;
    }
    const std::vector<fs::path> entries = entries_of(found);
    const auto match = std::ranges::find_if(entries, [wanted = std::string(part)](const fs::path& entry) {
      return is_decomposed_form(entry.filename(), wanted) || is_decomposed_form(wanted, entry.filename());
    });
    if (match == entries.end()) return {};
    found = *match;
  }
  return made_absolute(found);
}

std::vector<fs::path> folders_in(const fs::path& folder) {
  std::vector<fs::path> folders = entries_of(folder);
  std::erase_if(folders, [](const fs::path& entry) { return !is_folder(entry); });
  return folders;
}

std::vector<fs::path> files_in(const fs::path& folder, std::initializer_list<FileKind> kinds, int depth) {
  std::vector<fs::path> files = entries_of(folder);
  std::erase_if(files,
                [&](const fs::path& file) { return std::ranges::count(kinds, kind_of(file)) == 0 || !is_file(file); });
  for (const fs::path& inner : depth > 0 ? folders_in(folder) : std::vector<fs::path>{}) {
    if (!fs::is_symlink(inner)) std::ranges::copy(files_in(inner, kinds, depth - 1), std::back_inserter(files));
  }
  return files;
}

std::vector<fs::path> sources_in(const fs::path& folder, int depth) {
  return files_in(folder, {FileKind::kC, FileKind::kCpp, FileKind::kAssembly}, depth);
}

std::string read_text(const fs::path& file) {
  std::ifstream stream(file, std::ios::binary);
  if (!stream) refuse("{}: cannot open it: {}", file.string(), std::strerror(errno));
  std::error_code ignored;
  const std::uintmax_t size = is_file(file) ? fs::file_size(file, ignored) : 0;
  if (size > kLargestSource)
    refuse("{}: it is larger than the {} MiB that a source may be", file.string(), kLargestSource >> 20);
  std::string bytes(size, '\0');
  stream.read(bytes.data(), std::ssize(bytes));
  const auto input = as_text(std::make_unique<Input>(memory_source(std::move(bytes)), file.string()));
  const std::string_view text = input->peek(2 * kLargestSource);
  std::string lines;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] != '\r' || text.substr(at, 2) != "\r\n") lines += text[at] == '\r' ? '\n' : text[at];
  }
  return lines;
}

std::string read_source(const fs::path& file) {
  std::string start(2, ' ');
  std::ifstream(file, std::ios::binary).read(start.data(), std::ssize(start));
  if (start == "\xFF\xFE" || start == "\xFE\xFF" || start.find('\0') != std::string::npos)
    refuse("{}: it is in UTF-16, which the compiler cannot read; save it as UTF-8", file.string());
  return read_text(file);
}

SourceSurvey survey_source(const fs::path& file) try {
  const std::string text = read_text(file);
  const Tokens tokens = tokens_of_source(text);
  SourceSurvey survey;
  Conditions conditions(survey);
  std::vector<bool> is_inner;  // of each open brace: whether it is more than extern "C"'s
  for (std::size_t at = 0; at < tokens.size(); ++at) {
    const std::string_view word = tokens[at].text;
    if (word.starts_with('#')) conditions.read(word);
    if (word == "{") is_inner.push_back(at == 0 || tokens[at - 1].text != "\"C\"");
    if (word == "}" && !is_inner.empty()) is_inner.pop_back();
    if (!begins_definition(tokens, at) || std::ranges::count(is_inner, true) > 0) continue;
    survey.functions.emplace(word);
    if (conditions.is_sure()) survey.sure_functions.emplace(word);
  }
  return survey;
} catch (const InputError&) {
  return {};
}

}  // namespace vfdsim
