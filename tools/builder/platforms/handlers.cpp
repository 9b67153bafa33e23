#include "tools/builder/platforms/handlers.h"

#include <algorithm>
#include <map>
#include <regex>
#include <set>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "sim/mcu/firmware_rules.h"
#include "sim/os/file.h"
#include "sim/os/subprocess.h"

namespace vfdsim::host {
namespace {

struct ObjectCode {
  std::string file;
  std::set<std::string> uses;  // symbols, and "*" for a call through a pointer
};
using Functions = std::map<std::string, ObjectCode>;  // static ones of the same name are taken as one

/// The symbol in ".text.draw:" or "draw-0x4".
std::string symbol_in(std::string_view word) {
  word = word.substr(0, word.find_first_of("+-:"));
  return std::string(word.substr(word.rfind('.') + 1));
}

void disassemble(const std::string& file, Functions& functions) {
  const std::string listing = run_to_end({{"objdump", "-dr", "--no-show-raw-insn", file}}).output;
  std::string name;
  for (const std::string_view line : split(listing, '\n')) {
    const std::vector<std::string_view> words = split_words(line);
    if (line.starts_with("Disassembly of")) functions[name = symbol_in(words.back())].file = file;
    if (words.size() < 3) continue;
    if (words[1].starts_with("R_")) functions[name].uses.insert(symbol_in(words[2]));
    if (words[1] == "blr" || (words[1].starts_with("call") && words[2][0] == '*')) functions[name].uses.insert("*");
  }
}

bool may_move_pins(const std::string& name, const Functions& functions, std::set<std::string>& seen) {
  static const std::regex kMover(R"(\*|digitalWrite|HAL_GPIO_(Write|Toggle)Pin|HAL_SPI_Trans|gpio_set_level|)"
                                 "spi_device_|vfdsim_(transfer|start_spi|spis|before_port_write|gpio_registers)");
  if (std::regex_search(name, kMover)) return true;
  return functions.contains(name) && seen.insert(name).second &&
         std::ranges::any_of(functions.at(name).uses,
                             [&](const std::string& next) { return may_move_pins(next, functions, seen); });
}

std::optional<SourceLine> line_of(const std::string& name, const std::string& file) {
  const std::string place = run_to_end({{"addr2line", "-e", file, "-j", ".text." + name, "0"}}).output;
  const std::size_t colon = place.rfind(':');
  const std::optional<std::int64_t> line = parse_integer(trim(std::string_view(place).substr(colon + 1)));
  return line > 0 ? std::optional(SourceLine{place.substr(0, colon), static_cast<int>(*line)}) : std::nullopt;
}

}  // namespace

std::vector<Doubt> doubt_uncalled_handlers(const fs::path& program) {
  static const std::regex kHandler(
      R"(_IRQHandler|SysTick_Handler|HAL_(?!\w*Error)\w+Callback|vApplication(Idle|Tick))");
  // These come at a time or on --input, so even a flag that they set would change the run.
  static const std::regex kSureToCome("SysTick|SYSTICK|TickHook|(TIM|EXTI)\\d");
  static const std::regex kPassesOn(
      "__sanitizer.*|vfdsim_left_out|HAL_(IncTick|\\w+_IRQHandler)|(os|xPort)Sys[Tt]ickHandler|xTaskGetSch.*");
  Functions functions;
  for (const fs::path& file : fs::directory_iterator(program.parent_path())) {
    const std::string bytes = file.extension() == ".o" ? bytes_of_file(file).value_or("") : "";
    const bool is_runtime = bytes.find(".text.vfdsim_site") != std::string::npos;
    if (!bytes.empty() && !is_runtime) disassemble(file, functions);
  }
  const std::string linked = run_to_end({{"nm", program}}).output;  // the linker drops what nothing calls
  const auto passes_on = [](const std::string& used) { return std::regex_match(used, kPassesOn); };
  std::vector<Doubt> doubts;
  for (const auto& [name, code] : functions) {
    if (!std::regex_search(name, kHandler) || linked.find(' ' + name + '\n') != std::string::npos) continue;
    std::set<std::string> seen;
    const bool moves_pins = may_move_pins(name, functions, seen);
    if (!moves_pins && (!std::regex_search(name, kSureToCome) || std::ranges::all_of(code.uses, passes_on))) continue;
    doubts.push_back(
        {kUnsimulated.name,
         "vfdsim never calls " + name + (moves_pins ? ", which can move pins" : ", which does work of its own"),
         line_of(name, code.file), "do that work in the main loop, or in HAL_TIM_PeriodElapsedCallback"});
  }
  return doubts;
}

}  // namespace vfdsim::host
