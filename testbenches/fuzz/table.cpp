// Tables, and whatever else the bytes turn into: gzip, ZIP, UTF-16.
#include "testbenches/fuzz/exercise.h"

void vfdsim::fuzz::run_one(std::string_view input) { exercise_file(std::string(input)); }
