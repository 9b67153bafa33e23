#include "tools/builder/compile/units.h"

#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/source/sketch_text.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

struct MissedHeader {
  std::string name;
  fs::path includer;
};

/// "main.c:3:10: fatal error: WiFi.h: No such file or directory"
MissedHeader missed_header(std::string_view errors) {
  constexpr std::string_view kBefore = ": fatal error: ";
  constexpr std::string_view kAfter = ": No such file or directory";
  for (std::string_view line : split(errors, '\n')) {
    const std::size_t at = line.find(kBefore);
    if (at == std::string_view::npos || !line.ends_with(kAfter)) continue;
    line.remove_suffix(kAfter.size());
    return {std::string(line.substr(at + kBefore.size())),
            line.substr(0, line.find_last_not_of("0123456789:", at) + 1)};
  }
  return {};
}

fs::path real_path(const fs::path& file) {
  std::error_code ignored;
  return fs::weakly_canonical(file, ignored);
}

class Gatherer {
 public:
  Gatherer(const Toolchain& toolchain, const Compiler& compiler, HeaderSearch& headers)
      : toolchain_(toolchain), compiler_(compiler), headers_(headers) {}

  void add(const fs::path& source, bool is_archived, bool is_users) {
    const bool is_assembly = kind_of(source) == FileKind::kAssembly;
    if ((is_assembly && toolchain_.is_stand_in) || !taken_.insert(real_path(source)).second) return;
    if (is_users && !is_assembly) waiting_.push_back(units_.size());
    units_.push_back({source, is_archived});
  }

  void pass_over(const fs::path& file) { taken_.insert(real_path(file)); }

  std::vector<Unit> finish(const std::vector<fs::path>& always_compiled) {
    while (!waiting_.empty()) {
      preprocess(std::exchange(waiting_, {}));
      add_used_libraries();
    }
    // Where the list of sources is a guess, one that another includes is not compiled by itself.
    for (const fs::path& source : always_compiled) included_.erase(real_path(source));
    std::erase_if(units_, [this](const Unit& unit) { return included_.contains(real_path(unit.source)); });
    return std::move(units_);
  }

 private:
  void preprocess(const std::vector<std::size_t>& batch) {
    std::vector<Compiler::Command> commands;
    commands.reserve(batch.size());
    for (const std::size_t index : batch)
      commands.push_back(compiler_.preprocess(units_[index].source, headers_.flags()));
    std::vector<ProcessResult> results = compiler_.run(commands);
    bool has_provided = false;
    for (std::size_t at = 0; at < batch.size(); ++at) {
      Unit& unit = units_[batch[at]];
      for (const std::string& file : files_in_preprocessed(results[at].output)) {
        // The compiler's own messages would not say that a file is in UTF-16.
        if (compiler_.is_users(file) && is_file(file) && readable_.insert(file).second) read_source(file);
      }
      const MissedHeader missed = missed_header(results[at].errors);
      if (!missed.name.empty()) has_provided = headers_.provide(missed.name, missed.includer) || has_provided;
      if (results[at].exit_code == 0) {
        take_text(unit, std::move(results[at].output));
      } else if (!missed.name.empty() && has_provided) {
        waiting_.push_back(batch[at]);
      } else {
        unit.errors = results[at].errors.empty() ? "the preprocessor was ended" : results[at].errors;
      }
    }
  }

  void take_text(Unit& unit, std::string text) {
    unit.text = std::move(text);
    for (const std::string& file : files_in_preprocessed(unit.text)) {
      if (const std::string name = headers_.missing_behind(file); !name.empty()) unit.missing.push_back(name);
      const fs::path real = real_path(file);
      unit.files.insert(real);
      if (real != real_path(unit.source)) included_.insert(real);
    }
  }

  void add_used_libraries() {
    std::set<fs::path> names;
    for (const fs::path& file : included_) names.insert(file.filename());
    const auto is_included = [&](const fs::path& header) {
      return names.contains(header.filename()) && included_.contains(real_path(header));
    };
    for (const Library* library : headers_.libraries()) {
      if (std::ranges::none_of(library->headers, is_included) || !used_.insert(library).second) continue;
      for (const fs::path& source : library->sources) {
        const bool is_users = compiler_.is_users(source);
        // A library's folder may also hold a program that shows how to use it.
        const SourceSurvey survey = is_users ? survey_source(source) : SourceSurvey{};
        if (!survey.sure_functions.contains("main") && !survey.sure_functions.contains("app_main") &&
            !survey.is_sketch())
          add(source, library->is_archive, is_users);
      }
    }
  }

  const Toolchain& toolchain_;
  const Compiler& compiler_;
  HeaderSearch& headers_;
  std::vector<Unit> units_;
  std::vector<std::size_t> waiting_;
  std::set<fs::path> taken_, included_, readable_;
  std::set<const Library*> used_;
};

}  // namespace

std::vector<Unit> gather_units(const Project& project, const Toolchain& toolchain, const Compiler& compiler,
                               HeaderSearch& headers, const ScratchFolder& scratch) {
  Gatherer gatherer(toolchain, compiler, headers);
  if (!project.tabs.empty())
    gatherer.add(scratch.write(fs::path("sketch") / kJoinedTabs, join_tabs(project.tabs)), false, true);
  for (const fs::path& tab : project.tabs) gatherer.pass_over(tab);
  for (const fs::path& source : project.sources) gatherer.add(source, false, true);
  for (const fs::path& source : toolchain.sources) gatherer.add(source, false, false);
  std::vector<Unit> units = gatherer.finish(project.compiles_every_source ? project.sources : std::vector<fs::path>{});
  if (!project.tabs.empty()) units.front().text = add_prototypes(units.front().text, project.tabs);
  for (Unit& unit : units) {
    const auto is_hal = [](const fs::path& file) { return file.filename() == "vfdsim_stm32.h"; };
    if (std::ranges::none_of(unit.files, is_hal)) continue;
    // The real HAL would have included these.
    std::ranges::remove_copy_if(project.hal_headers, std::back_inserter(unit.missing),
                                [&headers](const std::string& name) { return headers.platform_has(name); });
  }
  return units;
}

}  // namespace vfdsim
