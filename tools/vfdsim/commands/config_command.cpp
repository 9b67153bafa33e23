#include <fmt/format.h>

#include <filesystem>
#include <memory>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "tools/vfdsim/commands/commands.h"
#include "tools/vfdsim/terminal/terminal.h"

namespace vfdsim {
namespace {

struct ConfigArguments {
  bool cflags = false, libs = false, python = false, decoders = false, hdl = false, vpi = false;
};

/// A folder that lies beside the program in a build folder, and `installed` away from it otherwise.
std::filesystem::path folder_of_this_copy(const char* in_build, const char* installed) {
  std::error_code ignored;
  const std::filesystem::path here = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  const bool is_build = std::filesystem::exists(here / "lib/vfdsim/hdl", ignored);
  return (here / (is_build ? in_build : installed)).lexically_normal();
}

std::string existing(const std::filesystem::path& path, std::string_view remedy = "") {
  if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
    refuse("{} is missing; {}", path.string(),
           remedy.empty() ? "it comes with a whole build or installation of vfdsim on Linux" : remedy);
  }
  return path.string();
}

int print_config(const ConfigArguments& asked) {
  const std::filesystem::path lib = folder_of_this_copy("lib", VFDSIM_LIBRARIES_FROM_PROGRAM);
  const std::filesystem::path include = folder_of_this_copy("include", VFDSIM_HEADERS_FROM_PROGRAM);
  std::vector<std::string> words;
  if (asked.cflags) {
    existing(include / "vfdsim/vfdsim.h");
    words.push_back("-I" + quoted_for_shell(include.string()));
  }
  if (asked.libs) {
    existing(lib / "libvfdsim.so");
    words.push_back(fmt::format("-L{0} -Wl,-rpath,{0} -lvfdsim", quoted_for_shell(lib.string())));
  }
  if (asked.python) words.push_back(existing(lib / "vfdsim/python"));
  if (asked.decoders) words.push_back(existing(lib / "vfdsim/decoders"));
  if (asked.hdl) words.push_back(existing(lib / "vfdsim/hdl/vfdsim.sv"));
  if (asked.vpi) words.push_back(existing(lib / "vfdsim/vfdsim.vpi", "install iverilog, and then build vfdsim again"));
  if (words.empty()) refuse("name what to print: --cflags, --libs, --python, --decoders, --hdl or --vpi");
  print_output(fmt::format("{}\n", fmt::join(words, " ")));
  return 0;
}

}  // namespace

Command config_command() {
  const auto asked = std::make_shared<ConfigArguments>();
  return {"config",
          "Print the flags and paths that put the chips into C, Python, an HDL bench or sigrok",
          "Example:\n  cc test.c $(vfdsim config --cflags --libs)",
          {{"--cflags", "", "The compiler's flags for vfdsim/vfdsim.h", &asked->cflags},
           {"--libs", "", "The linker's flags, with the run-time path", &asked->libs},
           {"--python", "", "The folder for PYTHONPATH, which also holds the wheel", &asked->python},
           {"--decoders", "", "The folder for SIGROKDECODE_DIR", &asked->decoders},
           {"--hdl", "", "The SystemVerilog source of the modules", &asked->hdl},
           {"--vpi", "", "The module for Icarus Verilog's vvp -m", &asked->vpi}},
          [asked] { return print_config(*asked); }};
}

}  // namespace vfdsim
