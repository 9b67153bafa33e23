#include "tools/builder/build_binary.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/error.h"
#include "tools/builder/compile/failure.h"
#include "tools/builder/prune/macro_switches.h"
#include "tools/builder/prune/pruned_program.h"

namespace vfdsim {
namespace {

class Builder {
 public:
  Builder(const Project& project, const Toolchain& toolchain, const ScratchFolder& scratch)
      : scratch_(scratch),
        compiler_(toolchain, project, scratch),
        headers_(project, toolchain, scratch),
        failure_{project, toolchain, compiler_, scratch} {
    // Most of a sketch's time goes on the standard library.
    if (compiler_.has_cache() && project.kind == Project::Kind::kArduino) compiler_.precompile(false);
    units_ = gather_units(project, toolchain, compiler_, headers_, scratch);
    compiled_texts_.resize(units_.size());
    for (const Unit& unit : units_) {
      for (const std::string& name : unit.missing) {
        if (std::ranges::count(failure_.missing, name) == 0) failure_.missing.push_back(name);
      }
    }
    if (failure_.missing.empty()) return;
    // Pruning has the compiler read each source several times, so there that pays even without a cache.
    constexpr std::ptrdiff_t kFewestThatGain = 3;
    const auto is_users_cpp = [](const Unit& unit) { return !unit.text.empty() && Compiler::is_cpp(unit.source); };
    if (std::ranges::count_if(units_, is_users_cpp) >= kFewestThatGain && compiler_.precompile(true))
      units_ = gather_units(project, toolchain, compiler_, headers_, scratch);
    compiled_texts_.resize(units_.size());
    pruned_.emplace(units_, toolchain, compiler_);
  }

  Build build() {
    for (const Unit& unit : units_) {
      if (!unit.errors.empty()) failure_.refuse_with(unit.errors);
    }
    Build made{.program = scratch_.path() / "firmware"};
    while (true) {
      if (pruned_) prune();
      compile();
      const ProcessResult linked = link(made.program);
      if (linked.exit_code == 0) break;
      if (!pruned_ || !pruned_->drop_undefined(linked.errors)) failure_.refuse_with(linked.errors);
    }
    std::set<fs::path> files;
    for (const Unit& unit : units_) files.insert(unit.files.begin(), unit.files.end());
    std::ranges::copy_if(files, std::back_inserter(made.files),
                         [this](const fs::path& file) { return compiler_.is_users(file); });
    for (std::optional<std::string>& text : compiled_texts_) {
      if (text && !text->empty())
        made.source->compiled.add(std::move(*text),
                                  [this](const std::string& file) { return compiler_.is_users(file); });
    }
    if (pruned_) {
      made.left_out.missing = failure_.missing;
      pruned_->report(made.left_out);
      find_macro_switches(made.files, *made.source, failure_.project.macros, made.left_out);
    }
    // The HAL has many modules switched on that no program calls, and that it never asked for.
    const auto is_of_the_hal = [this](const std::string& name) {
      return std::ranges::count(failure_.project.hal_headers, name) > 0;
    };
    if (made.left_out.dropped.empty()) std::erase_if(made.left_out.missing, is_of_the_hal);
    return made;
  }

 private:
  fs::path write_text(std::size_t index, std::string_view text) const {
    return scratch_.write(fmt::format("{}.{}", index, Compiler::is_cpp(units_[index].source) ? "ii" : "i"), text);
  }

  fs::path object_of(std::size_t index) const { return scratch_.path() / fmt::format("{}.o", index); }

  /// Until each unit has no error left that a missing header explains.
  void prune() {
    for (std::vector<std::size_t> batch = pruned_->take_unchecked(); !batch.empty();
         batch = pruned_->take_unchecked()) {
      std::vector<Compiler::Command> commands;
      commands.reserve(batch.size());
      for (const std::size_t index : batch)
        commands.push_back(compiler_.check(write_text(index, pruned_->probe(index))));
      const std::vector<ProcessResult> results = compiler_.run(commands);
      for (std::size_t at = 0; at < batch.size(); ++at) pruned_->drop_failing(batch[at], results[at].errors);
    }
  }

  /// Those that are new or changed.
  void compile() {
    std::vector<fs::path> inputs;
    std::vector<Compiler::Command> commands;
    for (std::size_t index = 0; index < units_.size(); ++index) {
      const std::string text = pruned_ ? pruned_->text(index) : units_[index].text;
      if (std::exchange(compiled_texts_[index], text) == text) continue;
      inputs.push_back(text.empty() ? fs::path() : write_text(index, text));
      const fs::path& source = units_[index].source;
      if (!text.empty()) {
        commands.push_back(compiler_.compile(inputs.back(), object_of(index), {}));
      } else if (compiler_.is_users(source)) {
        commands.push_back(compiler_.compile(source, object_of(index), headers_.flags()));
      } else {
        commands.push_back(compiler_.compile_platform(source, object_of(index)));
      }
    }
    const std::vector<ProcessResult> results = compiler_.run(commands);
    for (std::size_t at = 0; at < results.size(); ++at) {
      if (results[at].exit_code != 0) failure_.refuse_with(results[at].errors, inputs[at]);
    }
  }

  ProcessResult link(const fs::path& program) const {
    std::vector<fs::path> objects;
    std::vector<fs::path> archived;
    for (std::size_t index = 0; index < units_.size(); ++index)
      (units_[index].is_archived ? archived : objects).push_back(object_of(index));
    if (!archived.empty()) {
      objects.push_back(scratch_.path() / "libraries.a");
      ProcessResult result = compiler_.run({compiler_.archive(archived, objects.back())}).front();
      if (result.exit_code != 0) return result;
    }
    const bool has_cpp = std::ranges::any_of(units_, Compiler::is_cpp, &Unit::source);
    return compiler_.run({compiler_.link(objects, program, has_cpp)}).front();
  }

  const ScratchFolder& scratch_;
  Compiler compiler_;
  HeaderSearch headers_;
  std::vector<Unit> units_;
  Failure failure_;
  std::optional<PrunedProgram> pruned_;
  std::vector<std::optional<std::string>> compiled_texts_;
};

}  // namespace

Build build_project(const Project& project, const Toolchain& toolchain, const ScratchFolder& scratch) {
  return Builder(project, toolchain, scratch).build();
}

}  // namespace vfdsim
