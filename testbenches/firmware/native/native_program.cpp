#include "testbenches/firmware/native/native_program.h"

#include <fmt/core.h>

#include <cerrno>
#include <cstring>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "testbenches/firmware/native/build/source_files.h"
#include "testbenches/firmware/native/mcu/linked_mcu.h"

namespace vfdsim::native {
namespace {

/// The file that a board would start.
std::string python_main_in(const fs::path& folder) {
  for (const char* name : {"code.py", "main.py"}) {
    if (std::error_code ignored; fs::is_regular_file(folder / name, ignored)) return folder / name;
  }
  return "";
}

bool is_python(const std::string& program) {
  return kind_of(program) == FileKind::kPython ||
         (!python_main_in(program).empty() && files_in(program, {FileKind::kSketch}).empty());
}

}  // namespace

std::string NativeProgram::description() const {
  return fmt::format("{}, run on this computer", platform_ != nullptr ? platform_->title : "a program");
}

std::unique_ptr<RunningMcu> NativeProgram::start(Surroundings& surroundings) {
  sites_.clear();
  cpu_hertz_ = 0;
  return std::make_unique<LinkedMcu>(*this, link_to_process(launch_), surroundings);
}

std::optional<SourceLine> NativeProgram::locate(Site site) {
  const std::vector<SourceLine> stack = stack_of(site);
  return stack.empty() ? std::nullopt : std::optional(stack.front());
}

CallCosts NativeProgram::costs() const {
  const TimeRange given{write_cost_.value_or(kNanosecond), write_cost_.value_or(kNanosecond)};
  CallCosts costs = write_cost_ || platform_ == nullptr
                        ? CallCosts{given, given, given, write_cost_ ? "--write-cost" : "assumed"}
                        : platform_->costs(cpu_hertz_);
  costs.assumptions = assumptions_;
  return costs;
}

void NativeProgram::set_platform(std::string_view name) { platform_ = find_platform(name); }

bool runs_natively(const std::vector<std::string>& programs, const std::string& mcu) {
  return is_native_mcu(mcu) || is_python(programs.front());
}

std::unique_ptr<McuProgram> load_native_program(const Request& request) {
  for (const std::string& program : request.programs) {
    open_to_read(program);  // or say why not
  }
  for (const std::string& library : request.libraries) {
    if (std::error_code ignored; !fs::is_directory(library, ignored))
      refuse("--lib {}: there is no such folder", library);
  }
  if (!is_python(request.programs.front())) return build_compiled_program(request);
  Request python = request;
  if (kind_of(python.programs.front()) != FileKind::kPython)
    python.programs.front() = python_main_in(python.programs.front());
  return load_python_program(python);
}

}  // namespace vfdsim::native
