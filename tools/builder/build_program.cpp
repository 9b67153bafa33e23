#include "tools/builder/build_program.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/avr/avr_program.h"
#include "sim/mcu/host/program/compiled_program.h"
#include "sim/mcu/host/program/python_program.h"
#include "tools/builder/build_binary.h"
#include "tools/builder/index/python_index.h"
#include "tools/builder/platforms/avr_toolchain.h"
#include "tools/builder/platforms/handlers.h"
#include "tools/builder/platforms/host_toolchain.h"
#include "tools/builder/platforms/python_launch.h"
#include "tools/builder/project/libraries.h"
#include "tools/builder/project/search/find_programs.h"
#include "tools/builder/project/search/find_project.h"
#include "tools/builder/project/search/unzip.h"
#include "tools/builder/project/target.h"

namespace vfdsim {
namespace {

constexpr std::int64_t kSlowestClock = 1000;

avr::McuType require_avr(std::string_view name) {
  const avr::ArduinoBoard* board = avr::find_arduino(name);
  const std::optional<avr::McuType> type = avr::find_mcu(board != nullptr ? board->mcu : name);
  if (!type) {
    refuse(
        "the MCU '{}' is not simulated; these are: {}\n  `vfdsim firmware` also runs source code for the esp32, "
        "esp8266, rp2040 and stm32\n  {}",
        printable(name), fmt::join(avr_target_names(), " "), kRecorderAdvice);
  }
  return *type;
}

/// Only a board has a default: at a wrong clock every interval is wrong.
std::int64_t choose_avr_clock(const ProgramRequest& request, const Project& project, const avr::ArduinoBoard* board) {
  constexpr std::int64_t kFastest = 100'000'000;
  if (request.clock.empty()) {
    if (project.hertz >= kSlowestClock && project.hertz <= kFastest) return project.hertz;
    if (board != nullptr) return avr::ArduinoBoard::kHertz;
    refuse("give the CPU's frequency (F_CPU), as in --clock 16MHz");
  }
  const std::int64_t hertz = for_option("--clock", [&] { return parse_frequency(request.clock); });
  if (hertz < kSlowestClock || hertz > kFastest) refuse("--clock {} is not between 1kHz and 100MHz", request.clock);
  return hertz;
}

BuiltProgram read_for_avr(const ProgramRequest& request, const Project& project) {
  if (!request.libraries.empty() || !request.defines.empty())
    refuse("--lib and --define are for source code, and {} is already built", input_name(project.name));
  avr::Firmware firmware = avr::load_firmware(project.sources.front());
  if (project.mcu.empty() && firmware.mcu.empty())
    refuse("{} does not say which MCU it is for; name it, as in --mcu atmega328p", firmware.path);
  avr::McuType type = require_avr(project.mcu.empty() ? firmware.mcu : project.mcu);
  if (!firmware.mcu.empty() && !is_same_avr(firmware.mcu, type.name))
    refuse("{} is built for the {}, but --mcu says {}", firmware.path, printable(firmware.mcu), type.name);
  const avr::ArduinoBoard* board = avr::find_arduino(project.mcu);
  const bool has_unread_lines = firmware.has_unread_lines;
  const std::int64_t hertz = choose_avr_clock(request, project, board);
  return {
      .source = std::make_shared<ProgramIndex>(),
      .mcu = std::make_unique<avr::AvrProgram>(std::move(firmware), std::move(type), hertz, board, Dialect::kUnknown),
      .has_unread_lines = has_unread_lines};
}

FileOwner owner_of(const std::vector<std::string>& files) {
  return [&files](const std::string& path) {
    std::error_code ignored;
    return std::ranges::count(files, fs::weakly_canonical(path, ignored).string()) > 0 ? path : "";
  };
}

BuiltProgram as_built(Build build, std::unique_ptr<McuProgram> mcu) {
  return {.source = build.source,
          .mcu = std::move(mcu),
          .files = std::move(build.files),
          .left_out = std::move(build.left_out)};
}

/// A board's MCU stands for that board, unless something other than --mcu names the MCU or gives its clock.
const avr::ArduinoBoard* board_to_build_for(const ProgramRequest& request, const Project& project) {
  const bool is_bare = project.kind != Project::Kind::kArduino && (request.mcu.empty() || project.hertz != 0);
  for (const avr::ArduinoBoard& board : avr::arduino_boards()) {
    if (project.mcu == board.name || (project.mcu == board.mcu && !is_bare)) return &board;
  }
  return nullptr;
}

BuiltProgram build_for_avr(const ProgramRequest& request, const Project& project) {
  avr::McuType type = require_avr(project.mcu);
  const avr::ArduinoBoard* board = board_to_build_for(request, project);
  const std::int64_t hertz = choose_avr_clock(request, project, board);
  const ScratchFolder scratch;
  Build build = build_project(project, avr::make_toolchain(project, type, board, hertz), scratch);
  avr::Firmware firmware = avr::load_firmware(build.program, owner_of(build.files));
  firmware.path = project.name;
  firmware.marks_left_out = !build.left_out.dropped.empty();
  // A program with a main of its own may be built for a board, and still not use its core.
  const Dialect dialect = project.kind == Project::Kind::kArduino ? Dialect::kArduinoOnAvr : Dialect::kAvrLibc;
  return as_built(std::move(build),
                  std::make_unique<avr::AvrProgram>(std::move(firmware), std::move(type), hertz, board, dialect));
}

BuiltProgram compile_for_this_computer(const Project& project, host::HostSetup setup, std::int64_t hertz) {
  const bool is_arduino = project.kind == Project::Kind::kArduino;
  if (!is_arduino && project.mcu != "esp32" && project.mcu != "stm32") {
    refuse("{}: on the {}, only Arduino programs run, with setup() and loop(); vfdsim/recorder.h serves any other",
           project.name, project.mcu);
  }
  if (hertz != 0 && project.mcu != "stm32")
    refuse("--clock: this program's speed is not simulated; --write-cost sets what a pin call takes");
  const host::StandIns stand_ins = host::write_stand_ins(*setup.scratch, project.mcu, is_arduino);
  Build build = build_project(project, host::make_toolchain(project, stand_ins, hertz), *setup.scratch);
  setup.launch = {.arguments = {build.program}, .settings = {"TZ=UTC"}};
  setup.pinout = host::make_pinout(project.mcu);
  auto mcu = std::make_unique<host::CompiledProgram>(std::move(setup), build.source, owner_of(build.files));
  mcu->set_platform(stand_ins.platform);
  const fs::path binary = build.program;
  BuiltProgram built = as_built(std::move(build), std::move(mcu));
  if (project.mcu == "stm32")
    std::ranges::copy(host::doubt_uncalled_handlers(binary), std::back_inserter(built.doubts));
  return built;
}

BuiltProgram load_python(const Project& project, host::HostSetup setup, std::int64_t hertz) {
  if (!project.mcu.empty() && !host::is_host_mcu(project.mcu))
    refuse("--mcu {}: a Python program needs none, or else esp32, esp8266, rp2040 or stm32", project.mcu);
  if (!project.macros.empty() || hertz != 0) refuse("--define and --clock are not for a Python program");
  if (!is_installed("python3"))
    refuse("{} runs in python3, which is missing; install the package python3", project.name);
  setup.launch = host::prepare_python(project, *setup.scratch);
  setup.pinout = host::make_python_pinout(project.mcu);
  PythonIndex index = index_python({project.sources.front()}, project.include_folders, setup.scratch->path());
  const auto source = std::make_shared<ProgramIndex>();
  source->python_syntax = std::move(index.syntax);
  BuiltProgram program{source, std::make_unique<host::PythonProgram>(std::move(setup), std::move(index.graph),
                                                                     std::move(index.extents))};
  program.left_out.makes_up_values = index.lacks_modules;
  for (const auto& [file, syntax] : source->python_syntax) program.files.push_back(file);
  return program;
}

BuiltProgram load_for_this_computer(const ProgramRequest& request, const Project& project) {
  constexpr std::int64_t kFastest = 1'000'000'000;
  if (project.kind == Project::Kind::kBinary) {
    refuse("{}: with --mcu {}, a program is a sketch or .c and .cpp files; only an AVR's binary can be run",
           project.name, project.mcu);
  }
  host::HostSetup setup{std::make_shared<ScratchFolder>()};
  std::int64_t hertz = 0;
  if (!request.write_cost.empty()) {
    const Time cost = for_option("--write-cost", [&] { return parse_time(request.write_cost); });
    if (cost <= 0 || cost > kMillisecond) refuse("--write-cost {} is not between 1ps and 1ms", request.write_cost);
    setup.write_cost = cost;
  }
  if (!request.clock.empty()) {
    hertz = for_option("--clock", [&] { return parse_frequency(request.clock); });
    if (hertz < kSlowestClock || hertz > kFastest) refuse("--clock {} is not between 1kHz and 1GHz", request.clock);
  }
  return project.kind == Project::Kind::kPython ? load_python(project, std::move(setup), hertz)
                                                : compile_for_this_computer(project, std::move(setup), hertz);
}

BuiltProgram load_project(const ProgramRequest& request, const Project& project) {
  if (project.kind != Project::Kind::kBinary && !can_start_programs()) {
    refuse(
        "{} is source code, and {}, such as a compiler\n  for an AVR, give the ELF or HEX file that Sketch > Export "
        "Compiled Binary writes in the Arduino IDE\n  for other MCUs and for Python, use vfdsim on Linux or in WSL",
        project.name, kWithoutPrograms);
  }
  const bool is_python = project.kind == Project::Kind::kPython;
  if (is_python && request.is_for_avr) refuse("{} is not for an AVR; `vfdsim firmware` runs it", project.name);
  if (is_python || (host::is_host_mcu(project.mcu) && !request.is_for_avr))
    return load_for_this_computer(request, project);
  if (!request.write_cost.empty()) refuse("--write-cost is not for an AVR, whose every cycle is simulated");
  return project.kind == Project::Kind::kBinary ? read_for_avr(request, project) : build_for_avr(request, project);
}

/// A binary does not say which files were libraries, so there the folders' usual names tell.
std::function<bool(const std::string&)> library_test(const Project& project) {
  if (project.kind == Project::Kind::kBinary) {
    return [](const std::string& file) {
      return std::ranges::any_of(fs::path(file), [](const fs::path& part) {
        return part == "libraries" || part == "lib" || part == "libdeps";
      });
    };
  }
  std::set<fs::path> folders;
  for (const std::vector<fs::path>* files : {&project.tabs, &project.sources}) {
    for (const fs::path& file : *files) folders.insert(file.parent_path());
  }
  if (project.kind != Project::Kind::kPython)
    folders.insert(project.include_folders.begin(), project.include_folders.end());
  return [folders](const std::string& file) { return !folders.contains(fs::path(file).parent_path()); };
}

}  // namespace

BuiltProgram build_program(const ProgramRequest& request) {
  BuiltProgram program{.archive = zip_in_name(request.programs.front())};
  try {
    std::vector<fs::path> places(request.programs.begin(), request.programs.end());
    if (!program.archive.empty()) {
      const auto scratch = std::make_shared<ScratchFolder>();
      program.unpacked = scratch;
      program.unpacked_in = scratch->path() / kUnzipped;
      unzip(program.archive, *scratch);
      for (fs::path& place : places) {
        if (zip_in_name(place) == program.archive)
          place = program.unpacked_in / place.lexically_relative(program.archive);
      }
    }
    const Project project = find_project(request, places);
    BuiltProgram built = load_project(request, project);
    built.is_of_a_library = library_test(project);
    built.found = project.title;
    // Any other MCU is named with its costs.
    if (!built.mcu->call_costs())
      built.found += (built.found.empty() ? "a program for the " : ", for the ") + built.mcu->description();
    const std::vector<Doubt> doubts = doubts_about_build(project, built.files);
    built.doubts.insert(built.doubts.begin(), doubts.begin(), doubts.end());
    built.archive = program.archive;
    built.unpacked_in = program.unpacked_in;
    built.unpacked = program.unpacked;
    return built;
  } catch (const InputError& error) {
    throw InputError(program.with_archive_name(error.what()));
  } catch (const fs::filesystem_error& error) {
    refuse("{}: {}", program.with_archive_name(error.path1()), error.code().message());
  }
}

bool is_named_as_program(const std::string& path) {
  const FileKind kind = kind_of(path);
  // A log of bytes may well be called .hex.
  return kind == FileKind::kBinary ? to_lower(path).ends_with(".elf")
                                   : kind != FileKind::kOther && kind != FileKind::kZip;
}

bool holds_program(const std::string& path) {
  if (is_named_as_program(path)) return true;
  if (is_folder(path)) return !find_programs(path).empty();
  if (const fs::path archive = zip_in_name(path); !archive.empty()) return zip_holds_source(archive);
  std::string start(4, '\0');
  if (is_file(path)) std::ifstream(path, std::ios::binary).read(start.data(), std::ssize(start));
  return start == "\177ELF" || start[0] == ':';
}

}  // namespace vfdsim
