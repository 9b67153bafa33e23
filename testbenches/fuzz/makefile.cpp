// A Makefile, and one that it may include.
#include "testbenches/fuzz/build_files.h"

void vfdsim::fuzz::run_one(std::string_view input) { read_project(input, {"Makefile", "more.mk"}, "main.c"); }
