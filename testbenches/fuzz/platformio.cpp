// A platformio.ini, and a library's library.json and header.
#include "testbenches/fuzz/build_files.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  read_project(input, {"platformio.ini", "lib/A/library.json", "lib/A/a.h"}, "src/main.c");
}
