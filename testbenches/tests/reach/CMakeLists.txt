vfdsim_add_program_tests()
vfdsim_add_gtest(source_test LABEL reach
                 SOURCES function_code_test.cpp source_index_test.cpp verdict_test.cpp ../chips/main.cpp
                 LIBRARIES vfdsim_builder)
