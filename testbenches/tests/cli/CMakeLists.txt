# The programs, driven as users drive them. Each file is one CTest test.
file(GLOB cli_tests CONFIGURE_DEPENDS test_*.py)
foreach(file IN LISTS cli_tests)
  cmake_path(GET file STEM name)
  add_test(NAME cli.${name} COMMAND ${Python3_EXECUTABLE} -B -m unittest ${name}
           WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(cli.${name} PROPERTIES
    LABELS cli ENVIRONMENT "VFDSIM=$<TARGET_FILE:vfdsim>;VFDSIM_SHARED=${VFDSIM_SHARED}")
endforeach()

add_test(NAME example_suite COMMAND vfdsim test ${vfdsim_SOURCE_DIR}/waveforms/suite.toml)
