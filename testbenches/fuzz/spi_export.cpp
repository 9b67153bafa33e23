// The rows of either form of Saleae's SPI export; the first byte chooses.
#include "testbenches/fuzz/exercise.h"

void vfdsim::fuzz::run_one(std::string_view input) {
  if (input.empty()) return;
  const std::string headings =
      input.front() == 'p' ? "Time [s],Packet ID,MOSI,MISO\n" : "name,type,start_time,duration,mosi,miso\n";
  exercise_file(headings + std::string(input.substr(1)));
}
