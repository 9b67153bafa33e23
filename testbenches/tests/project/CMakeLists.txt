vfdsim_add_program_tests()

if(TARGET vfdsim_builder)
  vfdsim_add_gtest(project_test LABEL project SOURCES layouts_test.cpp ../chips/main.cpp
                   LIBRARIES vfdsim_builder fmt::fmt)
endif()
