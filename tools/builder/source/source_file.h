// What a file is, and the little that must be known of a source before it is built.
#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <vector>

namespace vfdsim {

namespace fs = std::filesystem;

enum class FileKind { kOther, kC, kCpp, kAssembly, kHeader, kSketch, kPython, kBinary, kZip };

/// By its extension, in any letter case.
FileKind kind_of(const fs::path& file);
/// C, C++ or assembly.
bool is_compiled(const fs::path& file);

bool is_folder(const fs::path& path);
bool is_file(const fs::path& path);
/// Without dots in it, or a slash at its end.
fs::path made_absolute(const fs::path& path);
bool lies_in(const fs::path& file, const fs::path& folder);
/// `name` below `folder` as Windows finds it: in any letter case, and with either slash. Empty if there is none.
fs::path find_as_windows_does(const fs::path& folder, std::string_view name);

/// These are sorted and without hidden ones, and empty for what is no folder. `depth` levels of folders are searched
/// besides, but for links.
std::vector<fs::path> folders_in(const fs::path& folder);
std::vector<fs::path> files_in(const fs::path& folder, std::initializer_list<FileKind> kinds, int depth = 0);
std::vector<fs::path> sources_in(const fs::path& folder, int depth = 0);
inline constexpr int kAnyDepth = 16;

/// Without a byte order mark, which a compiler takes only at the start of its input. Throws InputError.
std::string read_source(const fs::path& file);

struct SourceSurvey {
  std::set<std::string> functions;  // that it defines
  // Of the rest, only what stands under no #if, since that may be meant for another board:
  std::set<std::string> sure_functions;
  std::vector<std::string> includes;

  std::map<std::string, std::string> macros;  // each one's first value

  bool is_sketch() const { return functions.contains("setup") && functions.contains("loop"); }
  bool has_main() const { return functions.contains("main") || functions.contains("app_main"); }
};

/// Of a file that cannot be read, it is empty.
SourceSurvey survey_source(const fs::path& file);

}  // namespace vfdsim
