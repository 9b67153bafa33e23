#include "tools/vfdsim/mend/spi_rate.h"

#include <array>
#include <limits>
#include <regex>

#include "sim/base/text.h"
#include "sim/base/units.h"

namespace vfdsim::mend {
namespace {

struct RateForm {
  std::string_view name;
  const char* lead;           // what stands before the value
  std::int64_t most_divider;  // 0 where the value is in hertz
};

constexpr std::array<RateForm, 10> kRateForms{{
    {"SPISettings", R"(\bSPISettings\s*\w*\s*[({]\s*(?![)}\s]))", 0},
    {"setFrequency", R"(\.setFrequency\s*\(\s*)", 0},
    {"setClockDivider", R"(\bSPI_CLOCK_DIV(?=\d))", 128},
    {"BaudRatePrescaler", R"(\bSPI_BAUDRATEPRESCALER_(?=\d))", 256},
    {"clock_speed_hz", R"(\.clock_speed_hz\s*=\s*)", 0},
    {"max_speed_hz", R"(\.max_speed_hz\s*=\s*)", 0},
    {"baudrate", R"((SPI\w*|\.init|\.configure)\s*\(.*\bbaudrate\s*=\s*)", 0},
    {"baudrate", R"(^\s*baudrate\s*=\s*)", 0},
    {"SPI", R"(\bSPI\s*\(\s*\w+\s*,\s*(?=\d))", 0},
    {"SoftSPI", R"(\bSoftSPI\s*\(\s*(?=\d))", 0},
}};

std::size_t end_of_value(std::string_view line, std::size_t at) {
  std::size_t end = at;
  for (int depth = 0; at < line.size(); ++at) {
    const char c = line[at];
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (depth < 0 || (depth == 0 && (c == ',' || c == ';' || c == '}'))) break;
    if (c != ' ' && c != '\t' && c != '\r') end = at + 1;
  }
  return end;
}

std::string new_value(const RateForm& form, std::string_view old_value, std::int64_t hertz, std::int64_t wanted) {
  if (form.most_divider == 0) return std::to_string(wanted);
  std::int64_t divider = parse_integer(old_value).value_or(0);
  for (; hertz > wanted; hertz /= 2) divider *= 2;
  return divider > 0 && divider <= form.most_divider ? std::to_string(divider) : "";
}

/// How many lines lie between a line and the nearest of a stack's; very many for another file.
int distance_to(const Stack& stack, const std::string& file, int line) {
  int nearest = std::numeric_limits<int>::max();
  for (const SourceLine& frame : stack) {
    if (frame.file == file) nearest = std::min(nearest, std::abs(frame.line - line));
  }
  return nearest;
}

}  // namespace

std::optional<RateSetting> find_rate_setting(Sources& sources, const Stack& user, std::int64_t hertz,
                                             std::int64_t wanted) {
  constexpr std::size_t kLongestLine = 400;
  std::vector<std::regex> leads;
  leads.reserve(kRateForms.size());
  for (const RateForm& form : kRateForms) leads.emplace_back(form.lead);
  std::optional<RateSetting> best;
  int best_distance = 0;
  for (const std::string& path : sources.files()) {
    const SourceText& file = sources.text_of(path);
    for (std::size_t start = 0; start < file.text().size(); start = file.end_of_line_at(start) + 1) {
      const std::string code(file.code_of(start, std::min(file.end_of_line_at(start), start + kLongestLine)));
      for (std::size_t at = 0; at < kRateForms.size(); ++at) {
        std::smatch match;
        const std::string_view name = kRateForms[at].name;
        const bool may_match = code.find(name) != std::string::npos || code.find("SPI_") != std::string::npos;
        if (!may_match || !std::regex_search(code, match, leads[at])) continue;
        const std::size_t begin = match.position() + match.length();
        const std::size_t end = end_of_value(code, begin);
        const int distance = distance_to(user, path, file.line_at(start));
        if (end == begin || (best && distance >= best_distance)) continue;
        best = {path, start + begin, start + end,
                new_value(kRateForms[at], code.substr(begin, end - begin), hertz, wanted), std::string(name)};
        best_distance = distance;
      }
    }
  }
  return best;
}

}  // namespace vfdsim::mend
