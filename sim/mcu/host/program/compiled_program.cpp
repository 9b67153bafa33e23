#include <fmt/format.h>

#include <algorithm>
#include <cstring>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/host/host_program.h"
#include "tools/builder/build_binary.h"
#include "tools/builder/platforms/stand_ins.h"

namespace vfdsim::host {
namespace {

// Zeroed variables make a run repeat.
constexpr std::string_view kFlags =
    "-fno-pie -fno-omit-frame-pointer -fno-optimize-sibling-calls -funsigned-char -fwrapv -fno-strict-aliasing "
    "-ffunction-sections -fdata-sections -ftrivial-auto-var-init=zero -U_FORTIFY_SOURCE -Ulinux -Uunix";
// addr2line misreads the file names of DWARF 5. Without optimisation, every line keeps its own calls.
constexpr std::string_view kUsersFlags = "-gdwarf-4";
// What GCC 14 made errors, and embedded compilers long accepted.
constexpr std::string_view kCFlags =
    "-std=gnu11 -fcommon -Wno-implicit-function-declaration -Wno-incompatible-pointer-types -Wno-int-conversion "
    "-Wno-implicit-int";
constexpr std::string_view kCppFlags = "-std=gnu++17 -fpermissive";

/// This computer's GCC, set to treat firmware as a cross compiler would.
Toolchain make_toolchain(const Request& request, const StandIns& stand_ins) {
  Toolchain toolchain{.flags = flags_in(kFlags),
                      .c_flags = flags_in(kCFlags),
                      .cpp_flags = flags_in(kCppFlags),
                      .link_flags = {"-no-pie"},
                      .users_flags = flags_in(kUsersFlags),
                      .system_folders = {"/usr/include", "/usr/lib"},
                      .sources = stand_ins.sources,
                      .architecture = request.project.mcu,
                      .slow_includes = "#include <algorithm>\n#include <cmath>\n#include <string>\n",
                      .failure = "does not compile",
                      .is_stand_in = true,
                      .left_out_mark = "vfdsim_left_out();",
                      .left_out_declaration = "void vfdsim_left_out(void);"};
  toolchain.flags.insert(toolchain.flags.end(), stand_ins.flags.begin(), stand_ins.flags.end());
  if (request.project.mcu == "stm32") toolchain.flags.push_back(fmt::format("-DVFDSIM_SPI_CLOCK={}", request.clock));
  return toolchain;
}

class CompiledProgram final : public HostProgram {
 public:
  explicit CompiledProgram(const Request& request) : HostProgram(request, make_pinout(request.project.mcu)) {
    const Project& project = request.project;
    const StandIns stand_ins = write_stand_ins(scratch_, project.mcu, project.kind == Project::Kind::kArduino);
    set_platform(stand_ins.platform);
    Build build = build_project(project, make_toolchain(request, stand_ins), scratch_);
    launch_ = {.arguments = {build.program}, .settings = {"TZ=UTC"}};
    files_ = std::move(build.files);
    origin.left_out = std::move(build.left_out);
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
      std::error_code ignored;
      if (line > 0 && std::ranges::count(files_, fs::weakly_canonical(file, ignored).string()) > 0)
        lines_[wanted[at]] = {file, static_cast<int>(line)};
    }
  }

  std::map<std::uint64_t, std::optional<SourceLine>> lines_;  // empty for code that is not the user's
};

}  // namespace

std::unique_ptr<McuProgram> build_compiled_program(const Request& request) {
  const Project& project = request.project;
  const bool is_arduino = project.kind == Project::Kind::kArduino;
  if (!is_arduino && project.mcu != "esp32" && project.mcu != "stm32") {
    refuse("{}: on the {}, only Arduino programs run, with setup() and loop(); vfdsim/recorder.h serves any other",
           project.name, project.mcu);
  }
  if (request.clock != 0 && project.mcu != "stm32")
    refuse("--clock: this program's speed is not simulated; --write-cost sets what a pin call takes");
  return std::make_unique<CompiledProgram>(request);
}

}  // namespace vfdsim::host
