#include "tools/builder/project/target.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/avr/spec/arduino_boards.h"
#include "sim/mcu/host/platform.h"

namespace vfdsim {
namespace {

/// Headers that only one platform has.
struct Telltale {
  const char* headers;   // a regular expression, in lower case
  std::string_view mcu;  // as --mcu would say, or else in words
};

constexpr std::array<Telltale, 13> kTelltales{{
    {"esp8266.*|user_interface.h", "esp8266"},
    {"esp_.*|esp32/.*|driver/(gpio|spi_master).h|(wifi|webserver|espmdns|preferences|bluetoothserial|spiffs).h",
     "esp32"},
    {"stm32.{2}xx(_hal.*|_ll_.*)?.h", "stm32"},
    {"(.*/)?(regx?5[12]|805[12]|(at|stc)89.*|stc(8|1[0-5]).*|intrins|n76e003).h", "an 8051"},
    {"(io)?stm8.*", "an STM8"},
    {"(wiringpi.*|bcm2835|pigpio.*|lgpio|gpiod|linux/spi/spidev).h", "C on a Raspberry Pi"},
    {"(xc|htc|pic|pic1[0268].*|p1[268]f.*|1[268]f\\d.*).h", "a PIC"},
    {"msp430.*", "an MSP430"},
    {"mbed.h", "mbed"},
    {"lpc\\d.*", "an LPC"},
    {"(r_cg_macrodriver|iodefine|ior5f.*).h", "a Renesas MCU"},
    {"pico/stdlib.h", "the Pico SDK"},
    {"stm32f\\d\\dx.h", "the STM32's Standard Peripheral Library"},
}};

bool has_header(const Project& project, const std::string& name) {
  const auto holds = [&](const fs::path& folder) { return !find_as_windows_does(folder, name).empty(); };
  return std::ranges::any_of(project.libraries, [&](const Library& library) {
    return !library.architectures.empty() && std::ranges::any_of(library.include_folders, holds);
  });
}

/// What the sources, and the headers beside them, say.
struct Evidence {
  explicit Evidence(const Project& project) {
    for (const std::vector<fs::path>& files : {project.tabs, project.sources}) {
      for (const fs::path& file : files) read(project, file);
    }
  }

  void read(const Project& project, const fs::path& file) {
    if (!seen.insert(file).second) return;
    const SourceSurvey survey = survey_source(file);
    if (survey.functions.contains("app_main")) reasons.emplace("esp32", "it defines app_main");
    if (survey.macros.contains("F_CPU")) frequencies.insert(survey.macros.at("F_CPU"));
    for (const std::string& header : survey.includes) {
      weigh(project, header);
      std::vector<fs::path> folders = project.include_folders;
      folders.push_back(file.parent_path());
      for (const fs::path& folder : folders) {
        if (const fs::path own = find_as_windows_does(folder, header); is_file(own)) read(project, own);
      }
    }
  }

  void weigh(const Project& project, const std::string& header) {
    static const std::vector<std::regex> kPatterns = [] {
      std::vector<std::regex> patterns;
      patterns.reserve(kTelltales.size());
      for (const Telltale& telltale : kTelltales) patterns.emplace_back(telltale.headers);
      return patterns;
    }();
    constexpr std::size_t kLongestName = 100;
    const std::string name = to_lower(replaced(header.substr(0, kLongestName), "\\", "/"));
    for (std::size_t at = 0; at < kTelltales.size(); ++at) {
      if (std::regex_match(name, kPatterns[at]) && !has_header(project, header))
        reasons.emplace(kTelltales[at].mcu, "it includes " + header);
    }
  }

  std::set<fs::path> seen;
  std::map<std::string, std::string> reasons;  // by MCU
  std::set<std::string> frequencies;
};

std::int64_t hertz_in(const std::string& value) {
  static const std::regex kNumber(R"(\(?(\d{4,9})[uUlL]{0,3}\)?)");
  std::smatch found;
  return std::regex_match(value, found, kNumber) ? parse_integer(found.str(1)).value_or(0) : 0;
}

/// What an AVR's Makefile sets as MCU and F_CPU.
void read_makefile(Project& project) {
  static const std::regex kSetting(R"((MCU|DEVICE|MCU_TARGET|F_CPU|CLOCK)\s{0,40}[:?]?=\s{0,40}(\w{1,20}))");
  fs::path file = find_as_windows_does(project.folder, "Makefile");
  if (file.empty()) file = find_as_windows_does(project.folder.parent_path(), "Makefile");
  const std::string text = is_file(file) ? read_source(file) : "";
  std::set<std::string> mcus;
  std::set<std::int64_t> frequencies;
  for (const std::string_view line : split(text, '\n')) {
    std::cmatch found;
    if (!std::regex_search(line.begin(), line.end(), found, kSetting, std::regex_constants::match_continuous)) continue;
    if (avr::find_mcu(found.str(2))) mcus.insert(to_lower(found.str(2)));
    if (hertz_in(found.str(2)) != 0) frequencies.insert(hertz_in(found.str(2)));
  }
  if (mcus.size() != 1) return;
  if (project.mcu.empty()) project.mcu = *mcus.begin();
  if (frequencies.size() == 1 && project.mcu == *mcus.begin()) project.hertz = *frequencies.begin();
}

void take_mcu_from(const Evidence& evidence, Project& project) {
  for (const char* mcu : {"esp8266", "esp32", "stm32"}) {
    if (!project.mcu.empty() || !evidence.reasons.contains(mcu)) continue;
    project.mcu = mcu;
    if (project.title.empty()) project.title = "a program";
    project.title += fmt::format(", taken to be for the {} since {}", mcu, evidence.reasons.at(mcu));
  }
  if (!project.mcu.empty()) return;
  if (project.kind != Project::Kind::kArduino) {
    refuse(
        "{}: C and C++ files need --mcu: esp32 for ESP-IDF, stm32 for the HAL, an Arduino board such as uno, or an "
        "AVR such as atmega8",
        project.name);
  }
  project.mcu = "uno";
}

}  // namespace

std::vector<std::string> avr_target_names() {
  std::vector<std::string> names;
  for (const avr::ArduinoBoard& board : avr::arduino_boards()) names.emplace_back(board.name);
  std::ranges::copy(avr::mcu_names(), std::back_inserter(names));
  return names;
}

bool is_known_mcu(const std::string& name) {
  return host::is_host_mcu(name) || avr::find_arduino(name) != nullptr || avr::find_mcu(name);
}

bool is_same_avr(const std::string& one, const std::string& other) {
  const auto core_of = [](const std::string& name) {
    const avr::ArduinoBoard* board = avr::find_arduino(name);
    return avr::find_mcu(board != nullptr ? board->mcu : name).value_or(avr::McuType{}).core;
  };
  return core_of(one) != nullptr && core_of(one) == core_of(other);
}

void choose_target(Project& project, const std::string& given) {
  const bool is_described = !project.mcu.empty();
  if (!given.empty() && given != project.mcu) {
    if (!is_same_avr(given, project.mcu)) project.hertz = 0;
    project.mcu = given;
  }
  if (is_described) return;
  const Evidence evidence(project);
  for (const auto& [mcu, reason] : evidence.reasons) {
    if (!is_known_mcu(mcu) && project.kind != Project::Kind::kArduino)
      refuse_lacking(project.name, fmt::format("{} ({})", mcu, reason));
  }
  if (project.kind == Project::Kind::kOwnMain) read_makefile(project);
  take_mcu_from(evidence, project);
  if (project.hertz == 0 && evidence.frequencies.size() == 1 && avr::find_mcu(project.mcu))
    project.hertz = hertz_in(*evidence.frequencies.begin());
}

void refuse_lacking(const std::string& program, const std::string& what) {
  refuse(
      "{}: vfdsim has no platform for {}\n  it runs firmware for the AVR, ESP32, ESP8266, RP2040 and STM32, and "
      "Python\n  {}",
      program, printable(what), kRecorderAdvice);
}

}  // namespace vfdsim
