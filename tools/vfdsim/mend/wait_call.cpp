#include "tools/vfdsim/mend/wait_call.h"

#include <fmt/format.h>

#include <regex>

#include "sim/base/text.h"

namespace vfdsim::mend {
namespace {

Time rounded_up(Time time, Time unit) { return (time + unit - 1) / unit * unit; }

/// The first group of the first line that matches, or "".
std::string find_in(const SourceText& file, const std::regex& pattern) {
  constexpr std::size_t kLongestLine = 400;
  const std::string code = replaced(file.code(), "\r", "\n");
  for (const std::string_view line : split(code, '\n')) {
    const std::string text(line.substr(0, kLongestLine));
    if (std::smatch match; std::regex_search(text, match, pattern)) return match[1];
  }
  return "";
}

std::string include_unless_used(const SourceText& file, std::string_view function, std::string_view header) {
  const bool has_it = file.code().find(function) != std::string::npos ||
                      file.code().find(header.substr(1, header.size() - 2)) != std::string::npos;
  return has_it ? "" : fmt::format("#include {}", header);
}

WaitCall python_wait(const SourceText& file, const std::string& module, const std::string& function,
                     const std::string& argument, Time lasts) {
  const std::string name = "u?" + module;
  if (!find_in(file, std::regex(fmt::format(R"(^from\s+({})\s+import\s+(.*\b{}\b(?!\s+as)|\*))", name, function)))
           .empty())
    return {fmt::format("{}({})", function, argument), "", lasts};
  std::string known = find_in(file, std::regex(fmt::format(R"(^import\s.*\b{}\s+as\s+(\w+))", name)));
  if (known.empty()) known = find_in(file, std::regex(fmt::format(R"(^import\s+(?:.*,\s*)?({})\b)", name)));
  const std::regex rebinding(
      fmt::format(R"(^(?:from\s.*\simport\s.*\b|\s*(?:def\s+)?(?={0}\s*(?:=[^=]|\()))({0})\b)", module));
  if (!find_in(file, rebinding).empty()) {
    const std::string alias = module + "_module";
    return {fmt::format("{}.{}({})", alias, function, argument), fmt::format("import {} as {}", module, alias), lasts};
  }
  return {fmt::format("{}.{}({})", known.empty() ? module : known, function, argument),
          known.empty() ? "import " + module : "", lasts};
}

/// The HAL counts only milliseconds.
WaitCall hal_wait(const SourceText& file, Time least) {
  static const std::regex kOwnDelay(R"(\b(\w*[dD]elay_?[uU][sS]|udelay|delayMicroseconds)\s*\()");
  const Time lasts = rounded_up(least, kMicrosecond);
  if (const std::string own = find_in(file, kOwnDelay); !own.empty())
    return {fmt::format("{}({});", own, lasts / kMicrosecond), "", lasts};
  if (const Time whole = rounded_up(least, kMillisecond); 2 * least >= kMillisecond)
    return {fmt::format("HAL_Delay({});", whole / kMillisecond), "", whole};
  return {fmt::format(
              "for (volatile uint32_t turns = HAL_RCC_GetHCLKFreq() / 1000000 * {}; turns > 0; turns = turns - 1) {{}}",
              lasts / kMicrosecond),
          "", lasts};
}

}  // namespace

WaitCall call_to_wait(Time least, Dialect dialect, const SourceText& file) {
  const Time whole = rounded_up(least, kMicrosecond);
  const std::string microseconds = std::to_string(whole / kMicrosecond);
  switch (dialect) {
    case Dialect::kUnknown: return {"", "", least};
    case Dialect::kArduino: return {"delayMicroseconds(" + microseconds + ");", "", whole};
    case Dialect::kArduinoOnAvr: {
      // The core allows five turns of its loop for a call that the compiler may have inlined.
      constexpr Time kAllowance = 1250 * kNanosecond;
      const Time asked = rounded_up(least + kAllowance, kMicrosecond);
      return {fmt::format("delayMicroseconds({});", asked / kMicrosecond), "", asked - kAllowance};
    }
    case Dialect::kAvrLibc: {
      const Time lasts = rounded_up(least, kMicrosecond / 10);
      return {fmt::format("_delay_us({});", static_cast<double>(lasts) / kMicrosecond),
              include_unless_used(file, "_delay_us", "<util/delay.h>"), lasts};
    }
    case Dialect::kEspIdf:
      if (file.code().find("ets_delay_us") != std::string::npos)
        return {"ets_delay_us(" + microseconds + ");", "", whole};
      return {"esp_rom_delay_us(" + microseconds + ");",
              include_unless_used(file, "esp_rom_delay_us", "\"esp_rom_sys.h\""), whole};
    case Dialect::kStm32Hal: return hal_wait(file, least);
    case Dialect::kMicroPython: return python_wait(file, "time", "sleep_us", microseconds, whole);
    case Dialect::kCircuitPython: return python_wait(file, "microcontroller", "delay_us", microseconds, whole);
    case Dialect::kLinuxPython: return python_wait(file, "time", "sleep", microseconds + "e-6", whole);
  }
  return {};
}

}  // namespace vfdsim::mend
