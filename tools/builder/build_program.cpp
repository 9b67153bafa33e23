#include "tools/builder/build_program.h"

#include <fmt/format.h>

#include <algorithm>
#include <fstream>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/avr/avr_program.h"
#include "sim/mcu/host/host_program.h"
#include "tools/builder/build_binary.h"
#include "tools/builder/platforms/avr_toolchain.h"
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

std::unique_ptr<McuProgram> read_for_avr(const ProgramRequest& request, const Project& project) {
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
  auto program = std::make_unique<avr::AvrProgram>(std::move(firmware), std::move(type),
                                                   choose_avr_clock(request, project, board), board);
  program->origin.has_unread_lines = has_unread_lines;
  return program;
}

/// A board's MCU stands for that board, unless something other than --mcu names the MCU or gives its clock.
const avr::ArduinoBoard* board_to_build_for(const ProgramRequest& request, const Project& project) {
  const bool is_bare = project.kind != Project::Kind::kArduino && (request.mcu.empty() || project.hertz != 0);
  for (const avr::ArduinoBoard& board : avr::arduino_boards()) {
    if (project.mcu == board.name || (project.mcu == board.mcu && !is_bare)) return &board;
  }
  return nullptr;
}

std::unique_ptr<McuProgram> build_for_avr(const ProgramRequest& request, const Project& project) {
  avr::McuType type = require_avr(project.mcu);
  const avr::ArduinoBoard* board = board_to_build_for(request, project);
  const std::int64_t hertz = choose_avr_clock(request, project, board);
  const ScratchFolder scratch;
  Build build = build_project(project, avr::make_toolchain(project, type, board, hertz), scratch);
  const auto owner = [&build](const std::string& path) {
    std::error_code ignored;
    return std::ranges::count(build.files, fs::weakly_canonical(path, ignored).string()) > 0 ? path : "";
  };
  avr::Firmware firmware = avr::load_firmware(build.program, owner);
  firmware.path = project.name;
  firmware.marks_left_out = !build.left_out.dropped.empty();
  auto program = std::make_unique<avr::AvrProgram>(std::move(firmware), std::move(type), hertz, board, build.files);
  program->uses_core = project.kind == Project::Kind::kArduino;
  program->origin.left_out = std::move(build.left_out);
  return program;
}

std::unique_ptr<McuProgram> load_for_this_computer(const ProgramRequest& request, const Project& project) {
  constexpr std::int64_t kFastest = 1'000'000'000;
  if (project.kind == Project::Kind::kBinary) {
    refuse("{}: with --mcu {}, a program is a sketch or .c and .cpp files; only an AVR's binary can be run",
           project.name, project.mcu);
  }
  host::Request options{project};
  if (!request.write_cost.empty()) {
    const Time cost = for_option("--write-cost", [&] { return parse_time(request.write_cost); });
    if (cost <= 0 || cost > kMillisecond) refuse("--write-cost {} is not between 1ps and 1ms", request.write_cost);
    options.write_cost = cost;
  }
  if (!request.clock.empty()) {
    options.clock = for_option("--clock", [&] { return parse_frequency(request.clock); });
    if (options.clock < kSlowestClock || options.clock > kFastest)
      refuse("--clock {} is not between 1kHz and 1GHz", request.clock);
  }
  return project.kind == Project::Kind::kPython ? host::load_python_program(options)
                                                : host::build_compiled_program(options);
}

std::unique_ptr<McuProgram> load_project(const ProgramRequest& request, const Project& project) {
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

}  // namespace

std::string Origin::as_named(const std::string& text) const {
  return archive.empty() ? text : replaced(text, unpacked_in, archive);
}

std::unique_ptr<McuProgram> load_program(const ProgramRequest& request) {
  Origin origin{.archive = zip_in_name(request.programs.front())};
  try {
    std::vector<fs::path> places(request.programs.begin(), request.programs.end());
    if (!origin.archive.empty()) {
      const auto scratch = std::make_shared<ScratchFolder>();
      origin.unpacked = scratch;
      origin.unpacked_in = scratch->path() / kUnzipped;
      unzip(origin.archive, *scratch);
      for (fs::path& place : places) {
        if (zip_in_name(place) == origin.archive) place = origin.unpacked_in / place.lexically_relative(origin.archive);
      }
    }
    const Project project = find_project(request, places);
    std::unique_ptr<McuProgram> program = load_project(request, project);
    origin.found = project.title;
    if (!origin.found.empty() && !program->call_costs()) origin.found += ", for the " + program->description();
    origin.doubts = project.doubts;
    origin.left_out = std::move(program->origin.left_out);
    origin.has_unread_lines = program->origin.has_unread_lines;
    program->origin = origin;
    return program;
  } catch (const InputError& error) {
    throw InputError(origin.as_named(error.what()));
  } catch (const fs::filesystem_error& error) {
    refuse("{}: {}", origin.as_named(error.path1()), error.code().message());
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
