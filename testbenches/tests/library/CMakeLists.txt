vfdsim_add_gtest(library_test LABEL library SOURCES library_test.cpp LIBRARIES vfdsim::c GTest::gtest_main Threads::Threads)
vfdsim_add_program_tests()
