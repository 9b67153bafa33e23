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
#include "sim/os/subprocess.h"
#include "tools/builder/source/outline.h"

namespace vfdsim {
namespace {

/// From the board files of PlatformIO's atmelavr, and from the Arduino core's boards.txt.
constexpr std::array<AvrBoard, 10> kAvrBoards{{
    {"uno uno_mini unomini diecimila diecimilaatmega328 328p16m", "uno", 16},
    {"nano nanoatmega328 nanoatmega328new nanoatmega328old pro pro16mhzatmega328 mini miniatmega328", "nano", 16},
    {"pro8mhzatmega328 fio lilypad lilypadatmega328 328p8m", "nano", 8},
    {"nanoatmega168 pro16mhzatmega168 miniatmega168 diecimilaatmega168 168pa16m", "atmega168", 16},
    {"pro8mhzatmega168 lilypadatmega168 168pa8m", "atmega168", 8},
    {"mega megaatmega2560 megaadk", "mega", 16},
    {"megaatmega1280", "atmega1280", 16},
    {"leonardo micro sparkfun_promicro16", "leonardo", 16},
    {"sparkfun_promicro8 lilypadusb", "leonardo", 8},
    {"atmegangatmega8", "atmega8", 16},
}};

/// Headers and names that only one platform has.
struct PlatformSign {
  std::string_view mcu;  // as --mcu would say, or else in words
  const char* headers;   // a regular expression, in lower case
  std::string_view names;
};

constexpr std::array<PlatformSign, 17> kPlatformSigns{{
    {"esp8266", "esp8266.*|user_interface.h", "analogWriteRange timer1_attachInterrupt"},
    {"esp32",
     "esp_.*|esp32/.*|driver/(gpio|spi_master).h|(wifi|webserver|espmdns|preferences|bluetoothserial|spiffs).h",
     "app_main VSPI HSPI FSPI ledcSetup ledcAttach ledcAttachPin ledcWrite ledcWriteTone hw_timer_t dacWrite touchRead "
     "xTaskCreatePinnedToCore portMUX_TYPE setCpuFrequencyMhz"},
    {"stm32", "stm32.{2}xx(_hal.*|_ll_.*)?.h", ""},
    {"an 8051", "(.*/)?(regx?5[12]|805[12]|(at|stc)89.*|stc(8|1[0-5]|32).*|intrins|n76e003|ch55\\d).h",
     "sbit __sbit __sfr"},
    {"an STM8", "(io)?stm8.*", ""},
    {"C on a Raspberry Pi", "(wiringpi.*|bcm2835|pigpio.*|lgpio|gpiod|linux/spi/spidev).h", ""},
    {"the Linux kernel", "linux/(module|kernel).h", ""},
    {"a PIC", "(xc|htc|pic|pic1[0268].*|p1[268]f.*|1[268]f\\d.*).h", "TRISA TRISB TRISAbits TRISBbits"},
    {"an MSP430", "msp430.*", ""},
    {"mbed", "mbed.h", ""},
    {"Zephyr", "zephyr[./].*", ""},
    {"an LPC", "lpc\\d.*", ""},
    {"a Renesas MCU", "(r_cg_macrodriver|iodefine|ior5f.*).h", ""},
    {"a CH32, GD32, PY32, nRF or SAM", "(ch32[vfx]|gd32|py32|nrf5\\d|samd\\d).*|(nrf|sam).h", ""},
    {"CodeVisionAVR", "(mega|tiny)\\d+\\w?.h", ""},
    {"the Pico SDK", "pico/stdlib.h", ""},
    {"the STM32's Standard Peripheral Library", "stm32f\\d\\dx.h", ""},
}};

/// What the sources, and the headers beside them, say about the MCU. The compiler's preprocessor decides which parts
/// of them count, so neither an include guard nor a switch that is on hides anything.
class Evidence {
 public:
  explicit Evidence(const Project& project) : project_(project) {
    std::vector<std::vector<fs::path>> units{project.tabs};
    for (const fs::path& source : project.sources) units.push_back({source});
    for (const std::vector<fs::path>& files : units) {
      text_.clear();
      copies_.clear();
      has_signs_ = false;
      for (const fs::path& file : files) append(file);
      if (has_signs_) weigh(preprocess(text_ + "\n__vfdsim_clock F_CPU\n"));
    }
  }

  std::map<std::string, std::string> reasons;  // by MCU
  std::set<std::int64_t> frequencies;

 private:
  static const PlatformSign* sign_of_name(std::string_view name) {
    static const auto kByName = [] {
      std::map<std::string_view, const PlatformSign*> signs;
      for (const PlatformSign& sign : kPlatformSigns) {
        for (const std::string_view each : split_words(sign.names)) signs[each] = &sign;
      }
      return signs;
    }();
    return kByName.contains(name) ? kByName.at(name) : nullptr;
  }

  static const PlatformSign* sign_of_header(const std::string& header) {
    static const auto kPatterns = [] {
      std::array<std::regex, kPlatformSigns.size()> patterns;
      std::ranges::transform(kPlatformSigns, patterns.begin(),
                             [](const auto& sign) { return std::regex(sign.headers); });
      return patterns;
    }();
    constexpr std::size_t kLongestName = 100;
    const std::string name = to_lower(replaced(header.substr(0, kLongestName), "\\", "/"));
    for (std::size_t at = 0; at < kPatterns.size(); ++at) {
      if (std::regex_match(name, kPatterns.at(at))) return &kPlatformSigns.at(at);
    }
    return nullptr;
  }

  /// Copies a file's code, with the project's own headers in place of their #include lines.
  void append(const fs::path& file) {
    constexpr int kMostCopies = 20;
    if (text_.size() > kLargestSource || ++copies_[file] > kMostCopies) return;
    const std::string text = read_source(file);
    open_files_.insert(file);
    for (const Token& token : tokens_of_source(text)) {
      const Tokens words = token.text.starts_with('#') ? tokens_of_source(token.text.substr(1)) : Tokens{};
      for (const Token& word : words.empty() ? Tokens{token} : words)
        has_signs_ = has_signs_ || sign_of_name(word.text) != nullptr || word.text == "F_CPU";
      if (words.empty()) {
        if (token.text != "\\") text_.append(token.text) += ' ';
      } else if (words[0].text == "include" && words.size() > 1) {
        const std::string_view rest = token.text.substr(words[1].text.data() - token.text.data() + 1);
        append_header(std::string(rest.substr(0, rest.find_first_of("\">"))), file);
      } else if (words[0].is_one_of("if ifdef ifndef elif else endif define undef")) {
        text_.append("\n").append(token.text) += '\n';
      }
    }
    open_files_.erase(file);
  }

  void append_header(const std::string& header, const fs::path& includer) {
    fs::path own = find_as_windows_does(includer.parent_path(), header);
    for (const fs::path& folder : project_.include_folders) {
      if (!is_file(own) || own == includer) own = find_as_windows_does(folder, header);
    }
    const bool is_own = is_file(own) && own != includer;
    const auto holds_it = [&](const fs::path& folder) { return !find_as_windows_does(folder, header).empty(); };
    const bool is_in_library = std::ranges::any_of(project_.libraries, [&](const Library& library) {
      return !library.architectures.empty() && std::ranges::any_of(library.include_folders, holds_it);
    });
    // A chip maker's header is often copied into a project, but a project's own wifi.h is not the ESP32's.
    const PlatformSign* sign = sign_of_header(header);
    if (sign != nullptr && !is_in_library && !(is_own && sign->mcu == "esp32")) {
      text_ += " __vfdsim_header " + quoted_for_c(header) + ' ';
      has_signs_ = true;
    }
    if (is_own && !open_files_.contains(own)) append(own);
  }

  /// A sketch is read as for an Uno, which is what it is taken to be for unless it needs more.
  std::string preprocess(const std::string& text) const {
    const char* compiler = is_installed("gcc") ? "gcc" : "avr-gcc";
    if (!can_start_programs() || !is_installed(compiler)) return "";
    const ScratchFolder scratch;
    Launch launch{{compiler, "-E", "-P", "-w", "-undef", "-nostdinc", "-x", "c", scratch.write("evidence.c", text)}};
    for (const std::string& macro : project_.macros) launch.arguments.push_back("-D" + macro);
    for (const fs::path& folder : project_.include_folders) launch.arguments.push_back("-I" + folder.string());
    if (project_.kind == Project::Kind::kArduino)
      launch.arguments.insert(launch.arguments.end(), {"-DARDUINO=10819", "-DARDUINO_ARCH_AVR", "-D__AVR__"});
    return run_to_end(launch).output;
  }

  void weigh(const std::string& preprocessed) {
    const Outline outline(tokens_of_source(preprocessed));
    std::set<std::string_view> declared;
    for (const Piece& piece : outline.pieces()) {
      for (const Piece::Declarator& declarator : piece.declared) declared.insert(outline.token(declarator.name).text);
    }
    declared.erase("app_main");
    for (std::size_t at = 0; at < outline.tokens().size(); ++at) {
      const std::string_view word = outline.token(at).text;
      const std::string_view next = outline.token(at + 1).text;
      if (word == "__vfdsim_header" && next.size() > 2) {
        const std::string header = unescaped_file(next.substr(1, next.size() - 2));
        if (const PlatformSign* sign = sign_of_header(header)) reasons.emplace(sign->mcu, "it includes " + header);
      } else if (word == "__vfdsim_clock" && next != "F_CPU" && !next.empty()) {
        frequencies.insert(hertz_in(std::string(trim(next.data()))));
      } else if (sign_of_name(word) != nullptr && outline.is_free_name(at) && !declared.contains(word)) {
        reasons.emplace(sign_of_name(word)->mcu,
                        fmt::format("it {} {}", word == "app_main" ? "defines" : "uses", word));
      }
    }
  }

  const Project& project_;
  std::string text_;
  bool has_signs_ = false;  // without one, the preprocessor need not run
  std::set<fs::path> open_files_;
  std::map<fs::path, int> copies_;
};

void take_mcu_from(const Evidence& evidence, Project& project) {
  if (project.mcu.empty() && project.title.empty()) project.title = project.tabs.empty() ? "a program" : "a sketch";
  for (const char* mcu : {"esp8266", "esp32", "stm32"}) {
    if (!project.mcu.empty() || !evidence.reasons.contains(mcu)) continue;
    project.mcu = mcu;
    project.title += fmt::format(", taken to be for the {} since {}", mcu, evidence.reasons.at(mcu));
  }
  if (!project.mcu.empty()) return;
  if (project.kind != Project::Kind::kArduino) {
    refuse(
        "{}: C and C++ files need --mcu: esp32 for ESP-IDF, stm32 for the HAL, an Arduino board such as uno, or an "
        "AVR such as atmega8\n  vfdsim has no platform for an 8051, a PIC and the like\n  {}",
        project.name, kRecorderAdvice);
  }
  project.mcu = "uno";
  project.title += ", taken to be for an Uno since nothing names its board (--mcu does)";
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

const AvrBoard* find_avr_board(const std::string& name) {
  const auto* board =
      std::ranges::find_if(kAvrBoards, [&](const AvrBoard& each) { return Token{name}.is_one_of(each.names); });
  return board == kAvrBoards.end() ? nullptr : board;
}

std::int64_t hertz_in(const std::string& value) {
  static const std::regex kNumber(R"(\(?(\d{4,9})[uUlL]{0,3}\)?)");
  const std::string number = replaced(value, " ", "");
  std::smatch found;
  return std::regex_match(number, found, kNumber) ? parse_integer(found.str(1)).value_or(0) : 0;
}

void choose_target(Project& project, const std::string& given) {
  const bool is_described = !project.mcu.empty() && (project.hertz != 0 || !avr::find_mcu(project.mcu));
  if (!given.empty() && given != project.mcu) {
    if (!is_same_avr(given, project.mcu)) project.hertz = 0;
    project.mcu = given;
  }
  if (is_described || (!given.empty() && project.kind == Project::Kind::kArduino && !avr::find_mcu(given))) return;
  const Evidence evidence(project);
  for (const auto& [mcu, reason] : evidence.reasons) {
    if (!is_known_mcu(mcu) && project.kind != Project::Kind::kArduino)
      refuse_lacking(project.name, fmt::format("{} ({})", mcu, reason));
  }
  take_mcu_from(evidence, project);
  if (project.hertz == 0 && evidence.frequencies.size() == 1 && avr::find_mcu(project.mcu))
    project.hertz = *evidence.frequencies.begin();
}

void refuse_lacking(const std::string& program, const std::string& what) {
  refuse(
      "{}: vfdsim has no platform for {}\n  it runs firmware for the AVR, ESP32, ESP8266, RP2040 and STM32, and "
      "Python\n  {}",
      program, printable(what), kRecorderAdvice);
}

}  // namespace vfdsim
