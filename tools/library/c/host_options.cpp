#include "tools/library/c/host_options.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <mutex>

#include "models/chips.h"
#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/trace/io/exact_time.h"
#include "tools/vfdsim/cli/options.h"

namespace vfdsim {
namespace {

constexpr std::array<std::string_view, 17> kHostOptions{
    "--board", "--reverse-digits", "--bus",        "--grids", "--rom",    "--fosc",  "--vdd",
    "--io",    "--press",          "--switch",     "--pull",  "--strict", "--limit", "--margin",
    "--waive", "--sample-rate",    "--initialised"};

/// Splits at white space, and reads quotes and backslashes as a shell does.
std::vector<std::string> split_as_shell(std::string_view text) {
  std::vector<std::string> words;
  bool in_word = false;
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (quote == 0 && std::isspace(static_cast<unsigned char>(c)) != 0) {
      in_word = false;
      continue;
    }
    if (!std::exchange(in_word, true)) words.emplace_back();
    const bool can_escape = at + 1 < text.size() && (quote == 0 || (quote == '"' && text[at + 1] == '"'));
    if (c == '\\' && can_escape) {
      words.back() += text[++at];
    } else if (quote == 0 ? c == '"' || c == '\'' : c == quote) {
      quote = quote == 0 ? c : '\0';
    } else {
      words.back() += c;
    }
  }
  if (quote != 0) refuse("the options have a {} that is never closed", quote);
  return words;
}

}  // namespace

Plan plan_hosted_chip(const std::string& chip, const std::string& options) {
  // Looking a chip up may add to the list of parts, which all threads share.
  static std::mutex parts_mutex;
  const std::scoped_lock lock(parts_mutex);
  all_parts();

  RunArguments arguments{.chip = chip};
  std::vector<Option> known = run_options(arguments);
  std::ranges::copy(trace_options(arguments), std::back_inserter(known));
  std::erase_if(known, [](const Option& option) { return std::ranges::count(kHostOptions, option.name) == 0; });
  parse_options(known, split_as_shell(options));
  Plan plan = make_plan(arguments);
  plan.board_command = "vfdsim board TRACE --chip " + quoted_for_shell(std::string(plan.bench.chip->name));
  return plan;
}

TraceFacts facts_of_host(const RunArguments& arguments) {
  if (arguments.sample_rate.empty()) return {.format = "calls", .shows_release = true, .host_only = true};
  const std::int64_t rate = for_option("--sample-rate", [&] { return parse_frequency(arguments.sample_rate); });
  return {.format = "calls", .sample_rate = rate, .sample_period = period_rounded_up(rate), .from_analyzer = true};
}

}  // namespace vfdsim
