vfdsim_add_program_tests()
vfdsim_add_gtest(avr_test LABEL avr SOURCES register_map_test.cpp ../chips/main.cpp LIBRARIES vfdsim_mcu)
