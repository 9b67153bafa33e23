// A DSView session's header and the blocks of three channels, zipped here so that mutations survive the checksums.
#include "testbenches/fuzz/exercise.h"
#include "testbenches/tests/trace/archives.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  const std::vector<std::string> parts = parts_of(input);
  test::ZipMembers members{{"header", parts.front()}};
  for (std::size_t block = 0; block + 1 < parts.size(); ++block) {
    members.emplace_back("L-" + std::to_string(block % 3) + "/" + std::to_string(block / 3), parts[block + 1]);
  }
  exercise_file(test::zipped(members, false));
}
