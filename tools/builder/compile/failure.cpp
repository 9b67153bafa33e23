#include "tools/builder/compile/failure.h"

#include <fmt/format.h>

#include <algorithm>
#include <regex>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "tools/builder/compile/board_advice.h"

namespace vfdsim {
namespace {

bool mentions(std::string_view messages, std::string_view words) {
  return messages.find(words) != std::string_view::npos;
}

/// "/clock/main.c:12", or empty.
std::string place_of_first_error(std::string_view messages) {
  static const std::regex kError(R"(^(/.{1,900}?:\d+)(:\d+)?: (fatal error|error|sorry|internal compiler error))");
  for (const std::string_view line : split(messages, '\n')) {
    if (std::cmatch found; std::regex_search(line.begin(), line.end(), found, kError)) return found.str(1);
  }
  return "";
}

std::string indented(std::string_view messages) {
  constexpr std::size_t kLongest = 6000;
  std::string text;
  for (std::size_t at = 0; at < messages.size();) {
    const std::string line(messages.substr(at, messages.find('\n', at) - at));
    at += line.size() + 1;
    if (text.size() > kLongest) return text + "\n  ...";
    if (!trim(line).empty()) text += "\n  " + printable(replaced(replaced(line, "\r", ""), "\t", " "));
  }
  return text;
}

/// Debian's avr-gcc is older than the IDE's. This computer's compiler shows whether a newer one takes the line.
bool newer_compiler_takes(const Failure& failure, const std::string& place, const fs::path& preprocessed) {
  const std::string compiler = Compiler::is_cpp(preprocessed) ? "g++" : "gcc";
  if (failure.toolchain.is_stand_in || preprocessed.empty() || place.empty() || !is_installed(compiler)) return false;
  const ProcessResult result =
      failure.compiler.run({{.words = {compiler, "-fsyntax-only", "-w", "-fpermissive", "-std=gnu++11", preprocessed}}})
          .front();
  return !mentions(result.errors, place + ":");
}

std::string advice_on_linking(const Failure& failure, std::string_view messages) {
  if (mentions(messages, "reference to `main'") || mentions(messages, "reference to `app_main'"))
    return "A driver needs a few lines that call it: add a file with main(), or with app_main() for an ESP32.";
  return std::string("Name every source file, or give its library with --lib.") +
         (failure.toolchain.is_stand_in
              ? " If it is a call of the platform, vfdsim has no stand-in for it: put it under #ifndef VFDSIM."
              : "");
}

std::string advice_on(const Failure& failure, const std::string& messages, const fs::path& preprocessed) {
  if (mentions(messages, "undefined reference")) return advice_on_linking(failure, messages);
  if (mentions(messages, "multiple definition"))
    return "Every source of the project is compiled by itself. If another file includes one, give it the ending .h.";
  if (std::string board = advise_other_board(messages, failure.project.mcu); !board.empty()) return board;
  if (mentions(messages, "internal compiler error") ||
      newer_compiler_takes(failure, place_of_first_error(messages), preprocessed)) {
    return "This may be no fault of the code: Debian 12's avr-gcc is version 5.4, the Arduino IDE's is 7.3, and a "
           "newer "
           "GCC can take that line. If the IDE builds it, give the ELF file that it exports.";
  }
  if (!failure.toolchain.is_stand_in) {
    return "If the code is for another board, name that with --mcu. vfdsim has no platform for any but the AVR, ESP32, "
           "ESP8266, RP2040 and STM32.";
  }
  return "If the code is right on its own platform, it uses something for which vfdsim has no stand-in: put that part "
         "under #ifndef VFDSIM.";
}

}  // namespace

void Failure::refuse_with(const std::string& messages, const fs::path& preprocessed) const {
  const std::string place = place_of_first_error(messages);
  const fs::path file = place.substr(0, place.rfind(':'));
  const fs::path here = fs::current_path();
  std::string advice = advice_on(*this, messages, preprocessed);
  if (!missing.empty()) {
    advice +=
        fmt::format("\n  These headers are missing, but do not explain that error: {}. --lib gives their folders.",
                    printable(fmt::format("{}", fmt::join(missing, ", "))));
  }
  refuse("{} {}:{}\n  {}",
         compiler.is_users(file) ? printable((lies_in(file, here) ? file.lexically_relative(here) : file).string())
                                 : project.name,
         toolchain.failure, indented(replaced(messages, scratch.path(), "<vfdsim>")), advice);
}

}  // namespace vfdsim
