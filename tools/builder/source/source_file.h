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
/// The result has no . or .. in it, and no slash at its end.
fs::path made_absolute(const fs::path& path);
bool lies_in(const fs::path& file, const fs::path& folder);
/// `name` below `folder` as Windows finds it: in any letter case, with either slash, and with its accents
/// composed or not. Empty if there is none.
fs::path find_as_windows_does(const fs::path& folder, std::string_view name);

/// These are sorted and without hidden ones, and empty for what is no folder. `depth` levels of folders are searched
/// besides, but for links.
std::vector<fs::path> folders_in(const fs::path& folder);
std::vector<fs::path> files_in(const fs::path& folder, std::initializer_list<FileKind> kinds, int depth = 0);
std::vector<fs::path> sources_in(const fs::path& folder, int depth = 0);
inline constexpr int kAnyDepth = 16;

/// As UTF-8 with LF line ends and no byte order mark, however it was saved. Throws InputError.
std::string read_text(const fs::path& file);
/// The same, but it refuses UTF-16, which no compiler reads.
std::string read_source(const fs::path& file);
inline constexpr std::size_t kLargestSource = 16 << 20;

struct SourceSurvey {
  std::set<std::string> functions;  // that it defines
  // These two leave out what stands under an #if, since that may be meant for another board.
  std::set<std::string> sure_functions;
  std::vector<std::string> includes;

  std::map<std::string, std::string> macros;  // each one's first value

  bool is_sketch() const { return functions.contains("setup") && functions.contains("loop"); }
  bool has_main() const { return functions.contains("main") || functions.contains("app_main"); }
};

/// The survey of a file that cannot be read is empty.
SourceSurvey survey_source(const fs::path& file);

}  // namespace vfdsim
