#include "tools/vfdsim/patch/insertions.h"

#include <fmt/format.h>

#include "tools/vfdsim/mend/wait_call.h"

namespace vfdsim::mend {
namespace {

/// The code that goes around one statement.
struct Additions {
  std::string before;
  std::string after;
};

class Editor {
 public:
  explicit Editor(const SourceText& file) : file_(file) {}

  void open(const SourceStatement& statement, const Additions& additions) {
    if (file_.lacks_braces(statement)) {
      const bool has_own_line = file_.begins_line(statement) && file_.ends_line(statement.follows);
      insert(has_own_line ? statement.follows : statement.begin, has_own_line ? " {" : "{ ");
    }
    if (additions.before.empty()) return;
    insert(statement.begin, additions.before + (file_.begins_line(statement) ? new_line(statement.begin)
                                                : file_.is_python()          ? "; "
                                                                             : " "));
  }

  void close(const SourceStatement& statement, const Additions& additions) {
    const bool has_own_lines = file_.begins_line(statement) && file_.ends_line(statement.end);
    const std::size_t at = has_own_lines ? file_.end_of_line_at(statement.end) : statement.end;
    if (!additions.after.empty())
      insert(at, (has_own_lines ? new_line(statement.begin) : file_.is_python() ? "; " : " ") + additions.after);
    if (file_.lacks_braces(statement)) insert(at, has_own_lines ? new_line(statement.follows - 1) + "}" : " }");
  }

  /// Before the first of its like.
  void add_at_top(const std::string& line) {
    std::size_t at = file_.start_of_line_at(0);
    for (std::size_t start = at; start < file_.text().size(); start = file_.end_of_line_at(start) + 1) {
      const std::string_view text = file_.code_of(start, file_.end_of_line_at(start));
      const bool is_like = file_.is_python() ? text.starts_with("import ") ||
                                                   (text.starts_with("from ") && !text.starts_with("from __future__"))
                                             : text.starts_with("#include");
      if (!is_like) continue;
      // After it, since the first may define what the added one needs.
      if (!file_.is_python()) return insert(file_.end_of_line_at(start), std::string(file_.line_end()) + line);
      at = start;
      break;
    }
    insert(at, line + std::string(file_.line_end()));
  }

  void replace(const RateSetting& setting) { edits_.push_back({setting.begin, setting.end, setting.value}); }

  std::vector<Edit> edits() {
    std::ranges::stable_sort(edits_, {}, &Edit::begin);
    return edits_;
  }

 private:
  void insert(std::size_t at, std::string text) { edits_.push_back({at, at, std::move(text)}); }

  std::string new_line(std::size_t like) const { return fmt::format("{}{}", file_.line_end(), file_.indent_at(like)); }

  const SourceText& file_;
  std::vector<Edit> edits_;
};

}  // namespace

std::vector<Edit> edits_in(const std::string& path, const Repairs& repairs, Sources& sources) {
  const SourceText& file = sources.text_of(path);
  Editor editor(file);
  std::map<std::size_t, Additions> additions;
  std::set<std::string> needs;
  for (const auto& [place, wait] : repairs.waits) {
    if (place.file != path) continue;
    const WaitCall call = call_to_wait(wait.lasts, sources.dialect(), file);
    Additions& around = additions[place.statement];
    (place.side == WaitPlace::Side::kBefore ? around.before : around.after) = call.code;
    if (!call.needs.empty()) needs.insert(call.needs);
  }
  for (const std::string& line : needs) editor.add_at_top(line);
  // Where several edits meet, what closes comes first, and an inner statement lies inside an outer one.
  std::for_each(additions.rbegin(), additions.rend(),
                [&](const auto& entry) { editor.close(file.statement(entry.first), entry.second); });
  for (const auto& [statement, around] : additions) editor.open(file.statement(statement), around);
  if (repairs.rate && repairs.rate->setting && repairs.rate->setting->file == path)
    editor.replace(*repairs.rate->setting);
  return editor.edits();
}

}  // namespace vfdsim::mend
