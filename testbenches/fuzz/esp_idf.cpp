// An ESP-IDF project's Kconfig, sdkconfig.defaults and CMakeLists.txt.
#include "testbenches/fuzz/build_files.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  read_project(input, {"main/Kconfig", "sdkconfig.defaults", "main/CMakeLists.txt"}, "main/main.c");
}
