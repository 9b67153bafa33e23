#include "testbenches/firmware/sketch/sketch_build.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/subprocess.h"
#include "testbenches/firmware/sketch/sketch.h"

namespace vfdsim::avr {
namespace {

namespace fs = std::filesystem;

constexpr const char* kHardware = "/usr/share/arduino/hardware";
/// Of the files through which the user's C and C++ files are built.
constexpr const char* kIncluderPrefix = "sketch/vfdsim_includes_";

void require_packages() {
  std::vector<std::string_view> missing;
  std::error_code ignored;
  if (!is_installed("arduino-builder")) missing.emplace_back("arduino-builder");
  if (!fs::exists(fs::path(kHardware) / "arduino/avr/platform.txt", ignored)) missing.emplace_back("arduino-core-avr");
  if (!fs::exists("/usr/bin/arduino-ctags", ignored)) missing.emplace_back("arduino-ctags");
  if (!fs::exists("/usr/bin/avr-g++", ignored)) missing.emplace_back("gcc-avr");
  if (!fs::exists("/usr/lib/avr/include/avr/io.h", ignored)) missing.emplace_back("avr-libc");
  if (missing.empty()) return;
  refuse(
      "building a sketch needs more packages: sudo apt install {}\n  or give the ELF file that the Arduino IDE exports",
      fmt::join(missing, " "));
}

/// The builder works on copies and links. So it sees only the tabs that belong together, is not stopped by an odd path
/// or by some unused library's faulty description, and has nowhere to write but here.
class Stage {
 public:
  Stage(const Sketch& sketch, const std::vector<SketchLibrary>& libraries)
      : main_tab_(sketch.tabs.empty() ? "program.ino" : sketch.tabs.front().filename()) {
    for (const std::vector<fs::path>& files : {sketch.tabs, sketch.others}) {
      for (const fs::path& file : files) {
        scratch_.write("sketch" / file.lexically_relative(sketch.folder), read_source(file));
        sources_.push_back(file);
      }
    }
    fs::create_directory(build_folder());
    if (sketch.tabs.empty()) {
      scratch_.write("sketch" / main_tab_, "\n");
      for (const fs::path& file : sketch.named) add_named_file(file);
    } else {
      origins_ = {{build_folder() / "sketch/", sketch.folder / ""}, {scratch_.path() / "sketch/", sketch.folder / ""}};
    }
    // Among libraries that fit a header equally well, the builder takes the last.
    std::for_each(libraries.rbegin(), libraries.rend(), [this](const SketchLibrary& library) { add_library(library); });
  }

  const ScratchFolder& scratch() const { return scratch_; }
  fs::path build_folder() const { return scratch_.path() / "build"; }
  const fs::path& main_tab() const { return main_tab_; }
  const std::vector<fs::path>& include_folders() const { return include_folders_; }
  const std::vector<fs::path>& library_folders() const { return library_folders_; }
  const std::vector<std::string>& sources() const { return sources_; }

  /// With the user's own paths in place of the stage's.
  std::string restore_paths(std::string text) const {
    for (const auto& [staged, original] : origins_) text = replaced(std::move(text), staged, original);
    return text;
  }

 private:
  /// It is included through a link to its folder, so that its own includes find what they would there.
  void add_named_file(const fs::path& file) {
    const std::string number = std::to_string(include_folders_.size());
    const fs::path link = include_folders_.emplace_back(scratch_.path() / ("folder" + number));
    fs::create_directory_symlink(file.parent_path(), link);
    origins_.emplace_back(link / "", file.parent_path() / "");
    scratch_.write(kIncluderPrefix + number + (file.extension() == ".c" ? ".c" : ".cpp"),
                   fmt::format("#include <{}>\n", (link / file.filename()).string()));
    sources_.push_back(file);
  }

  void add_library(const SketchLibrary& library) {
    const fs::path shelf = fs::path("libraries") / std::to_string(library_folders_.size());
    const std::string name = library.folder.filename();
    const fs::path staged = scratch_.path() / shelf / name;
    fs::create_directories(staged);
    library_folders_.push_back(staged.parent_path());
    origins_.emplace_back(staged / "", library.folder / "");
    std::error_code ignored;
    for (const fs::directory_entry& entry : fs::directory_iterator(library.folder, ignored)) {
      const fs::path part = entry.path().filename();
      if ((part == "src") != library.has_src || part == "library.properties" || part.string().starts_with('.'))
        continue;
      fs::create_symlink(entry.path(), staged / part);
      if (!entry.is_directory(ignored)) sources_.push_back(entry.path());
    }
    if (!library.has_src) return;
    for (const fs::directory_entry& entry : fs::directory_iterator(library.folder / "src", ignored))
      sources_.push_back(entry.path());
    // The library's own lines come last, and so count.
    const fs::path description = library.folder / "library.properties";
    std::string properties =
        "name=library\nversion=1\nauthor=-\nmaintainer=-\nsentence=-\nparagraph=-\nurl=-\ncategory=Other\n";
    const std::string own = fs::is_regular_file(description, ignored) ? read_source(description) : "";
    for (const std::string_view line : split(own, '\n')) {
      if (line.starts_with("architectures=") || line.starts_with("dot_a_linkage=")) properties.append(line) += '\n';
    }
    scratch_.write(shelf / name / "library.properties", properties);
  }

  ScratchFolder scratch_;
  fs::path main_tab_;
  std::vector<fs::path> include_folders_;
  std::vector<std::pair<std::string, std::string>> origins_;
  std::vector<fs::path> library_folders_;
  std::vector<std::string> sources_;
};

/// A header takes any value, which the builder's splitting of its command lines would not.
std::string header_of_macros(const std::vector<std::string>& defines) {
  // avr-gcc 5.4 defines no DECIMAL_DIG for C++, and the core needs it.
  std::string header = "#if defined(__cplusplus) && __GNUC__ < 6\n#define DECIMAL_DIG __DECIMAL_DIG__\n#endif\n";
  for (const std::string& define : defines) {
    const std::size_t sign = define.find('=');
    header += fmt::format("#line 1 \"--define\"\n#define {} {}\n", define.substr(0, sign),
                          sign == std::string::npos ? "1" : define.substr(sign + 1));
  }
  return header;
}

std::vector<std::string> builder_command(const Stage& stage, const ProgramRequest& arguments, const ArduinoBoard& board,
                                         std::int64_t hertz) {
  const fs::path macros = stage.scratch().write("macros.h", header_of_macros(arguments.defines));
  std::vector<std::string> command{"arduino-builder",
                                   "-compile",
                                   "-hardware",
                                   "/usr/share/arduino-builder",
                                   "-hardware",
                                   kHardware,
                                   "-tools",
                                   "/usr/bin",
                                   "-fqbn",
                                   std::string(board.fqbn),
                                   "-core-api-version",
                                   "10819",
                                   "-build-path",
                                   stage.build_folder(),
                                   "-prefs",
                                   fmt::format("build.f_cpu={}L", hertz),
                                   "-prefs",
                                   "compiler.c.elf.extra_flags=-gdwarf-2"};
  std::string flags = fmt::format("-gdwarf-2 -include \"{}\"", macros.string());
  for (const fs::path& folder : stage.include_folders()) flags += fmt::format(" -I \"{}\"", folder.string());
  for (const std::string_view language : {"c", "cpp"})
    command.insert(command.end(), {"-prefs", fmt::format("compiler.{}.extra_flags={}", language, flags)});
  for (const fs::path& folder : stage.library_folders()) command.insert(command.end(), {"-libraries", folder});
  return command;
}

[[noreturn]] void refuse_failed_build(const std::string& name, const ArduinoBoard& board, const std::string& output) {
  std::string text;
  for (std::size_t start = 0, end = 0; start < output.size(); start = end + 1) {
    end = std::min(output.find('\n', start), output.size());
    const std::string line = replaced(replaced(output.substr(start, end - start), "\r", ""), "\t", " ");
    const bool is_ours = line.starts_with("exit status") || line.find(kIncluderPrefix) != std::string::npos;
    if (!trim(line).empty() && !is_ours) text += "\n  " + printable(line);
  }
  if (output.find("No such file or directory") != std::string::npos) {
    text +=
        "\n  if that header is a library's, give its folder with --lib; if the sketch is for another board, name that "
        "with --mcu\n  on Linux, a header's name must also match in upper and lower case";
  }
  refuse("{} does not build for the {}:{}", name, board.name, text);
}

}  // namespace

BuiltSketch build_sketch(const ProgramRequest& arguments, const ArduinoBoard& board, std::int64_t hertz) try {
  const std::string& name = arguments.programs.front();
  const Sketch sketch = names_sketch(name) ? find_sketch(name) : sketch_of_sources(arguments.programs);
  const std::vector<SketchLibrary> libraries = find_libraries(sketch, arguments.libraries);
  require_packages();
  const Stage stage(sketch, libraries);
  const std::string main = stage.main_tab();
  std::vector<std::string> command = builder_command(stage, arguments, board, hertz);
  command.push_back(stage.scratch().path() / "sketch" / main);
  const ProcessResult result = run_to_end({.arguments = command,
                                           .folder = stage.scratch().path(),
                                           .settings = {"TMPDIR=" + stage.scratch().path().string(), "LC_ALL=C"}});
  if (result.exit_code != 0) refuse_failed_build(name, board, stage.restore_paths(result.errors + result.output));
  const auto owner = [&stage](const std::string& path) {
    const std::string original = stage.restore_paths(path);
    return original == path ? "" : original;
  };
  BuiltSketch built{load_firmware(stage.build_folder() / (main + ".elf"), owner), stage.sources()};
  built.firmware.path = name;
  return built;
} catch (const fs::filesystem_error& error) {
  refuse("cannot build the sketch: {}: {}", error.path1().string(), error.code().message());
}

}  // namespace vfdsim::avr
