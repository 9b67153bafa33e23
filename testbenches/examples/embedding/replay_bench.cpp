// A plain SystemC bench: replays a trace into a PT6302, and draws GR1's character as the glass shows it.
#include <vfdsim/glass.h>
#include <vfdsim/pt6302.h>
#include <vfdsim/replay.h>

#include <iostream>

int sc_main(int argc, char** argv) {
  if (argc != 2) {
    std::cerr << "usage: replay_bench TRACE\n";
    return 2;
  }
  vfdsim::Pt6302 chip("chip");
  vfdsim::Glass glass("glass");
  sc_core::sc_signal<vfdsim::Levels> grids;
  sc_core::sc_signal<vfdsim::Levels> segments;
  chip.gr(grids);
  chip.sg(segments);
  glass.gr(grids);
  glass.sg(segments);

  vfdsim::Replay replay(chip, argv[1]);
  replay.run();

  std::cout << chip.text().front() << '\n';
  for (int dot = 0; dot < 35; ++dot)
    std::cout << (glass.brightness(0, dot) > 0 ? '#' : '.') << (dot % 5 == 4 ? "\n" : "");
  for (const vfdsim::Finding& finding : chip.findings()) {
    std::cout << finding.rule << ": " << finding.occurrences.front().message << '\n';
  }
  return chip.passed() ? 0 : 1;
}
