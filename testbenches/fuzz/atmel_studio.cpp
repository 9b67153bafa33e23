// Atmel Studio's project file.
#include "testbenches/fuzz/build_files.h"

void vfdsim::fuzz::run_one(std::string_view input) { read_project(input, {"P.cproj"}, "main.c"); }
