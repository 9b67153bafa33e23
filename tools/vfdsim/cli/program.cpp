#include <CLI/CLI.hpp>
#include <sstream>

#include "sim/base/error.h"
#include "sim/os/file.h"
#include "sim/os/output_file.h"
#include "tools/vfdsim/cli/options.h"
#include "tools/vfdsim/cli/self_description.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {
namespace {

constexpr int kNothingJudged = 2;

struct OptionAdder {
  CLI::App& app;
  const Option& option;

  CLI::Option* operator()(bool* flag) const { return app.add_flag(option.name, *flag, option.help); }

  CLI::Option* operator()(std::string* text) const {
    if (!option.value_if_bare.empty())
      return app.add_flag(option.name + '{' + option.value_if_bare + '}', *text, option.help);
    // An unset variable in a script must not pass for an option left out.
    const auto is_given = [](const std::string& value) { return value.empty() ? "its value is empty" : ""; };
    CLI::Option* added = app.add_option(option.name, *text, option.help)->type_name(option.value_name)->check(is_given);
    return option.name.starts_with('-') ? added : added->required();
  }

  CLI::Option* operator()(std::vector<std::string>* list) const {
    if (!option.name.starts_with('-'))
      return app.add_option(option.name, *list, option.help)->type_name("")->required();
    const auto append = [list](const std::string& value) { list->push_back(value); };
    return app.add_option_function<std::string>(option.name, append, option.help)
        ->type_name(option.value_name)
        ->trigger_on_parse();
  }
};

void describe_command(CLI::App& app, const Command& command) {
  app.footer(command.examples);
  for (const Option& option : command.options) {
    CLI::Option* added = std::visit(OptionAdder{app, option}, option.target)->group(option.group);
    if (!option.name.starts_with('-') || option.value_name.ends_with("FILE") || option.value_name == "FOLDER")
      added->transform(with_forward_slashes);
  }
}

}  // namespace

void parse_options(const std::vector<Option>& options, const std::vector<std::string>& words) {
  CLI::App app;
  app.set_help_flag();
  describe_command(app, {.options = options});
  try {
    app.parse(std::vector(words.rbegin(), words.rend()));
  } catch (const CLI::ExtrasError& error) {
    std::string names;
    for (const Option& option : options) names += ' ' + option.name;
    refuse("{}\n  The options here are:{}", error.what(), names);
  } catch (const CLI::ParseError& error) {
    refuse("{}", error.what());
  }
}

int run_program(const Command& program, const std::vector<Command>& subcommands, int argc, char** argv) {
  // For the build, which installs what these print.
  if (const std::string_view only = argc == 2 ? argv[1] : "";
      only == "--print-man-page" || only == "--print-completion") {
    const auto format = only == "--print-man-page" ? format_man_page : format_bash_completion;
    return std::fputs(format(program, subcommands).c_str(), stdout) < 0 ? kNothingJudged : 0;
  }
  CLI::App app(program.summary, program.name);
  app.get_formatter()->column_width(34);
  describe_command(app, program);
  app.set_version_flag("--version", program.name + " " VFDSIM_VERSION);
  for (const Command& command : subcommands)
    describe_command(*app.add_subcommand(command.name, command.summary), command);
  app.require_subcommand(0, 1);
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& help_or_version) {
    std::ostringstream help;
    app.exit(help_or_version, help);
    // CLI11 has its own way to show an option's optional value.
    std::fputs(CLI::detail::find_and_replace(help.str(), "{auto}   ", "[=WIDTH] ").c_str(), stdout);
    return 0;
  } catch (const CLI::ParseError& error) {
    const std::string command = app.get_subcommands().empty() ? "" : " " + app.get_subcommands().front()->get_name();
    print_error(program.name, fmt::format("{}\n  See '{}{} --help'.", error.what(), program.name, command));
    return kNothingJudged;
  }

  remove_unfinished_outputs_on_signal();
  try {
    for (const Command& command : subcommands) {
      if (app.got_subcommand(command.name)) return command.run();
    }
    if (program.run) return program.run();
    std::fputs(app.help().c_str(), stderr);
  } catch (const std::exception& error) {
    print_error(program.name, error.what());
  }
  return kNothingJudged;
}

}  // namespace vfdsim
