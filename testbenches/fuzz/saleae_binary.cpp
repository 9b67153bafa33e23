// The files of a Logic 2 binary export, each without its first eight bytes.
#include "sim/trace/format_readers.h"
#include "testbenches/fuzz/exercise.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  const auto open = [parts = parts_of(input)](const OpenOptions& options) {
    SaleaeFiles files;
    for (unsigned channel = 0; channel < parts.size(); ++channel) {
      files[channel] = std::make_unique<Input>(memory_source("<SALEAE>" + parts[channel]), "fuzz");
    }
    return open_saleae_binary("fuzz", std::move(files), options);
  };
  exercise(open, "STB=Channel 0,CLK=Channel 1,DIN=Channel 2");
}
