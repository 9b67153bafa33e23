#include <fmt/format.h>

#include <algorithm>
#include <cstring>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "testbenches/firmware/native/build/compiler.h"
#include "testbenches/firmware/native/build/stand_ins.h"
#include "testbenches/firmware/native/native_program.h"
#include "testbenches/firmware/sketch/sketch_text.h"

namespace vfdsim::native {
namespace {

bool lies_in(const fs::path& file, const fs::path& folder) {
  return file.string().starts_with((fs::weakly_canonical(folder) / "").string());
}

fs::path folder_of(const fs::path& file) { return file.has_parent_path() ? file.parent_path() : "."; }

/// The files that the user named, and what comes with them.
struct Project {
  explicit Project(const Request& request) {
    for (const fs::path program : request.programs) {
      const FileKind kind = kind_of(program);
      if (kind == FileKind::kSketch || fs::is_directory(program)) {
        add_sketch(program);
      } else if (names_source(program) || kind == FileKind::kHeader) {
        add_file(program);
      } else {
        refuse("{}: with --mcu {}, a program is a sketch or .c and .cpp files; only an AVR's binary can be run",
               program.string(), request.mcu);
      }
    }
    if (sketch) {
      for (const SketchLibrary& library : find_libraries(*sketch, request.libraries))
        libraries.push_back(library_in(library.folder));
      return;
    }
    for (const std::string& shelf : request.libraries)
      std::ranges::copy(libraries_in(shelf), std::back_inserter(libraries));
    if (const fs::path around = library_around(request.programs.front()); !around.empty())
      libraries.push_back(library_in(around));
  }

  void add_sketch(const fs::path& path) {
    if (sketch) {
      if (std::ranges::any_of(sketch->tabs, [&](const fs::path& tab) { return fs::equivalent(tab, path); })) return;
      refuse("{}: only one sketch can run at a time", path.string());
    }
    sketch = find_sketch(path);
    is_arduino = true;
    include_folders.push_back(sketch->folder);
    std::ranges::copy_if(sketch->others, std::back_inserter(sources), names_source);
  }

  void add_file(const fs::path& file) {
    static const std::regex kLoop(R"(\bvoid\s{1,9}loop\s{0,9}\()");
    if (kind_of(file) != FileKind::kHeader) sources.push_back(file);
    const std::string text = read_source(file);
    is_arduino = is_arduino || (kind_of(file) == FileKind::kCpp && text.find("app_main") == std::string::npos &&
                                std::regex_search(text, kLoop) && text.find("main(") == std::string::npos);
    const fs::path folder = folder_of(file);
    include_folders.push_back(folder);
    for (const fs::path& root : {folder, folder / ".."}) {
      for (const char* name : {"include", "inc", "Inc", "header"}) {
        if (fs::is_directory(root / name)) include_folders.push_back(root / name);
      }
    }
  }

  std::optional<Sketch> sketch;
  std::vector<fs::path> sources;
  std::vector<fs::path> include_folders;
  std::vector<Library> libraries;
  bool is_arduino = false;
};

/// The crystal's frequency, from the configuration header that CubeMX makes.
std::string crystal_flag(const std::vector<fs::path>& folders) {
  static const std::regex kCrystal(R"(#\s?define\s{1,40}HSE_VALUE\s[^0-9\n]{0,40}(?:32_t[^0-9\n]{0,9})?(\d{6,9}))");
  for (const fs::path& folder : folders) {
    for (const fs::path& header : files_in(folder, {FileKind::kHeader})) {
      const std::string text = header.string().ends_with("_hal_conf.h") ? read_source(header) : "";
      if (std::smatch found; std::regex_search(text, found, kCrystal)) return "-DVFDSIM_HSE=" + found.str(1);
    }
  }
  return "-UVFDSIM_HSE";
}

std::vector<std::string> flags_for(const Request& request, const Project& project, std::vector<std::string> flags) {
  for (const fs::path& folder : project.include_folders) flags.insert(flags.end(), {"-I", folder});
  for (const Library& library : project.libraries) {
    for (const fs::path& folder : library.include_folders) flags.insert(flags.end(), {"-I", folder});
  }
  if (request.mcu == "stm32")
    flags.insert(flags.end(),
                 {crystal_flag(project.include_folders), fmt::format("-DVFDSIM_SPI_CLOCK={}", request.clock)});
  for (const std::string& define : request.defines) flags.insert(flags.end(), {"-D", define});
  return flags;
}

class CompiledProgram final : public NativeProgram {
 public:
  CompiledProgram(const Request& request, const Project& project) : NativeProgram(request, make_pinout(request.mcu)) {
    const StandIns stand_ins = write_stand_ins(scratch_, request.mcu, project.is_arduino);
    set_platform(stand_ins.platform);
    Compiler compiler(scratch_, flags_for(request, project, stand_ins.flags), request.programs.front());
    std::vector<fs::path> batch;
    if (project.sketch) {
      const std::string text = compiler.preprocess(scratch_.write("sketch.cpp", join_tabs(project.sketch->tabs)));
      files_.assign(project.sketch->tabs.begin(), project.sketch->tabs.end());
      batch.push_back(scratch_.write("sketch.ii", add_prototypes(text)));
    }
    std::set<fs::path> taken;
    const auto take = [&](const std::vector<fs::path>& sources) {
      std::ranges::copy_if(sources, std::back_inserter(batch), [&](const fs::path& source) {
        return !compiler.files_read().contains(fs::canonical(source)) && taken.insert(fs::canonical(source)).second;
      });
    };
    take(project.sources);
    take(stand_ins.sources);
    // As in the Arduino IDE, a library joins in once one of its headers has been included.
    while (true) {
      for (const Library& library : project.libraries) {
        if (is_used(library, compiler.files_read())) take(library.sources);
      }
      if (batch.empty()) break;
      compiler.compile(std::exchange(batch, {}));
    }
    launch_ = {.arguments = {compiler.link()}, .settings = {"TZ=UTC"}};
    files_.insert(files_.end(), compiler.files_read().begin(), compiler.files_read().end());
  }

  std::vector<SourceLine> stack_of(Site site) override {
    std::vector<SourceLine> stack;
    for (const std::uint64_t address : addresses_of(site)) {
      if (!lines_.contains(address)) look_up_all_addresses();
      if (const std::optional<SourceLine>& line = lines_[address]) stack.push_back(*line);
    }
    return stack;
  }

 private:
  static bool is_used(const Library& library, const std::set<fs::path>& files_read) {
    return std::ranges::any_of(library.include_folders, [&](const fs::path& folder) {
      const fs::path wanted = fs::weakly_canonical(folder);
      return std::ranges::any_of(files_read, [&](const fs::path& file) {
        return kind_of(file) == FileKind::kHeader && lies_in(file, wanted);
      });
    });
  }

  std::vector<std::uint64_t> addresses_of(Site site) {
    const std::string& bytes = sites_[site];
    std::vector<std::uint64_t> addresses(bytes.size() / sizeof(std::uint64_t));
    if (!addresses.empty()) std::memcpy(addresses.data(), bytes.data(), addresses.size() * sizeof(std::uint64_t));
    return addresses;
  }

  /// In one go, since reading the debugging information is most of the cost.
  void look_up_all_addresses() {
    std::vector<std::uint64_t> wanted;
    std::string list;
    for (const auto& site : sites_) {
      for (const std::uint64_t address : addresses_of(site.first)) {
        if (!lines_.emplace(address, std::nullopt).second) continue;
        wanted.push_back(address);
        list += fmt::format("{:x}\n", address - 1);  // within the call, and not after it
      }
    }
    const std::string output =
        run_to_end({{"addr2line", "-e", launch_.arguments.front(), '@' + scratch_.write("addresses", list).string()}})
            .output;
    const std::vector<std::string_view> places = split(output, '\n');
    for (std::size_t at = 0; at < wanted.size() && places.size() == wanted.size() + 1; ++at) {
      const std::string_view place = places[at].substr(0, places[at].rfind(" (discriminator"));
      const std::string file(place.substr(0, place.rfind(':')));
      const std::int64_t line = parse_integer(place.substr(place.rfind(':') + 1)).value_or(0);
      const bool is_system = file.starts_with("/usr/include/") || file.starts_with("/usr/lib/");
      if (line > 0 && !is_system && !lies_in(file, scratch_.path()))
        lines_[wanted[at]] = {file, static_cast<int>(line)};
    }
  }

  std::map<std::uint64_t, std::optional<SourceLine>> lines_;  // empty for code that is not the user's
};

}  // namespace

std::unique_ptr<McuProgram> build_compiled_program(const Request& request) {
  const std::string& name = request.programs.front();
  const Project project(request);
  if (!project.is_arduino && request.mcu != "esp32" && request.mcu != "stm32") {
    refuse("{}: on the {}, only Arduino programs run, with setup() and loop(); vfdsim/recorder.h serves any other",
           name, request.mcu);
  }
  if (request.clock != 0 && request.mcu != "stm32")
    refuse("--clock: this program's speed is not simulated; --write-cost sets what a pin call takes");
  return std::make_unique<CompiledProgram>(request, project);
}

}  // namespace vfdsim::native
