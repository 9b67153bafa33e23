vfdsim_add_gtest(chips_test LABEL chips
  SOURCES main.cpp rig.cpp dump_test.cpp glass_test.cpp pt6302_test.cpp pt6312_test.cpp pt6314_test.cpp
          shared_wire_test.cpp timing_test.cpp units_test.cpp
  LIBRARIES vfdsim_bench vfdsim_trace fmt::fmt)
