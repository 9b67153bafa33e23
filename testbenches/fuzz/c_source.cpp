// C and C++ text, through everything that reads it before the compiler does.
#include "sim/os/subprocess.h"
#include "testbenches/fuzz/exercise.h"
#include "tools/builder/source/outline.h"
#include "tools/builder/source/sketch_text.h"
#include "tools/builder/source/source_file.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  static const ScratchFolder kScratch;
  const Outline outline(tokens_of_source(input));
  files_in_preprocessed(input);
  add_prototypes(input, {"a.ino"});
  survey_source(kScratch.write("a.c", input));
}
