#include <cstdlib>
#include <systemc>

// In place of the library's own main, which prints a banner where our output goes.
int main(int argc, char** argv) {
  setenv("SYSTEMC_DISABLE_COPYRIGHT_MESSAGE", "1", 1);
  return sc_core::sc_elab_and_sim(argc, argv);
}
