#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace vfdsim {

/// One run of a compiler, with what decides whether an earlier result can stand for it.
struct CompilerCommand {
  enum class Reuse {
    kNever,
    kByInputs,   // it reads nothing else
    kByHeaders,  // it also reads headers, all of which are the platform's
  };

  std::vector<std::string> words;
  Reuse reuse = Reuse::kNever;
  std::vector<std::filesystem::path> inputs;
  std::filesystem::path product;  // empty if it only prints
};

}  // namespace vfdsim
