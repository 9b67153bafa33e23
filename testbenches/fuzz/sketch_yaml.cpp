// arduino-cli's sketch.yaml.
#include "testbenches/fuzz/build_files.h"

void vfdsim::fuzz::run_one(std::string_view input) { read_project(input, {"sketch.yaml"}, "P.ino"); }
