#include <gtest/gtest.h>

#include <systemc>

// SystemC never frees the timed events that are pending when a test's kernel is destroyed.
extern "C" const char* __lsan_default_suppressions() { return "leak:sc_core::sc_event_timed::allocate"; }

int sc_main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
