cmake_minimum_required(VERSION 3.25...3.27)
project(vfdsim VERSION 0.1.0 DESCRIPTION "Simulator of the PT6302, PT6312, PT6314 and PT6315 VFD controllers"
        LANGUAGES C CXX)

option(VFDSIM_PROGRAMS "Build the program vfdsim" ${PROJECT_IS_TOP_LEVEL})
option(VFDSIM_INSTALL "Have install and package rules" ${PROJECT_IS_TOP_LEVEL})
option(VFDSIM_TESTS "Build the tests, where GoogleTest is found" ${PROJECT_IS_TOP_LEVEL})
option(VFDSIM_WERROR "Treat compiler warnings as errors" OFF)
option(VFDSIM_FUZZ "Build the libFuzzer targets; testbenches/fuzz/run sets this" OFF)
option(VFDSIM_UNITY "Compile source files in batches" ON)
option(VFDSIM_LARGE_BATCHES "Let folders share a batch, which is quicker from scratch and slower after an edit" OFF)
set(VFDSIM_SYSTEMC_STANDARD 201703L CACHE STRING "The __cplusplus with which libsystemc was built")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

include(GNUInstallDirs)
include(tools/cmake/dependencies.cmake)
include(tools/cmake/embed.cmake)
include(tools/cmake/targets.cmake)

add_subdirectory(sim)
add_subdirectory(models)
add_subdirectory(testbenches)
if(VFDSIM_PROGRAMS)
  add_subdirectory(tools/vfdsim)
endif()
add_subdirectory(tools/packaging)

if(VFDSIM_TESTS AND VFDSIM_PROGRAMS AND GTest_FOUND)
  enable_testing()
  add_subdirectory(testbenches/tests)
  add_subdirectory(testbenches/examples)
endif()

if(VFDSIM_FUZZ)
  add_subdirectory(testbenches/fuzz)
endif()
