// A project's ZIP: the input itself, and a ZIP of its parts, which are names and contents in turn.
#include "sim/base/error.h"
#include "sim/base/text.h"
#include "testbenches/fuzz/exercise.h"
#include "testbenches/tests/trace/archives.h"
#include "tools/builder/project/search/unzip.h"

namespace {

void unpack(std::string_view bytes) try {
  const vfdsim::ScratchFolder scratch;
  const std::filesystem::path archive = scratch.write("a.zip", bytes);
  vfdsim::zip_holds_source(archive);
  vfdsim::unzip(archive, scratch);
} catch (const vfdsim::InputError&) {
  return;
} catch (const std::filesystem::filesystem_error&) {
  return;  // load_program reports this as bad input
}

}  // namespace

void vfdsim::fuzz::run_one(std::string_view input) {
  unpack(input);
  const std::vector<std::string> parts = parts_of(input);
  test::ZipMembers members;
  for (std::size_t at = 0; at + 1 < parts.size(); at += 2)
    members.emplace_back(std::to_string(at) + printable(parts[at].substr(0, 200)), parts[at + 1]);
  if (!members.empty()) unpack(test::zipped(members, false));
}
