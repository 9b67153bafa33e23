# A project outside vfdsim. It uses an installed vfdsim or, given -DVFDSIM_GIT=URL, fetches one.
cmake_minimum_required(VERSION 3.25)
project(vfdsim_embedding LANGUAGES CXX)

if(VFDSIM_GIT)
  include(FetchContent)
  set(VFDSIM_GIT_TAG main CACHE STRING "The branch, tag or commit to fetch")
  FetchContent_Declare(vfdsim GIT_REPOSITORY ${VFDSIM_GIT} GIT_TAG ${VFDSIM_GIT_TAG})
  FetchContent_MakeAvailable(vfdsim)
elseif(NOT TARGET vfdsim::vfdsim)
  find_package(vfdsim 0.1 REQUIRED)
endif()

enable_testing()

add_executable(replay_bench replay_bench.cpp)
target_link_libraries(replay_bench PRIVATE vfdsim::vfdsim)
add_test(NAME replay_bench COMMAND replay_bench ${PROJECT_SOURCE_DIR}/hello.stim)

find_package(GTest)
if(GTest_FOUND)
  add_executable(keypad_test keypad_test.cpp)
  target_link_libraries(keypad_test PRIVATE vfdsim::vfdsim GTest::gtest)
  # SystemC elaborates once in a process, and this gives each test its own.
  include(GoogleTest)
  gtest_discover_tests(keypad_test DISCOVERY_MODE PRE_TEST)
endif()
