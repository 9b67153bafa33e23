// A sigrok session's metadata and chunks, zipped here so that mutations survive the checksums.
#include "testbenches/fuzz/exercise.h"
#include "testbenches/tests/trace/archives.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  test::ZipMembers members;
  for (std::string& part : parts_of(input)) {
    members.emplace_back(members.empty() ? "metadata" : "logic-1-" + std::to_string(members.size()), std::move(part));
  }
  exercise_file(test::zipped(members, false));
}
