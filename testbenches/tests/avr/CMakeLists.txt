vfdsim_add_program_tests()
vfdsim_add_gtest(avr_test LABEL avr SOURCES register_map_test.cpp LIBRARIES vfdsim_firmware GTest::gtest_main)
