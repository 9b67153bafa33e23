# The language level and warnings of every target that is ours.
function(vfdsim_configure target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF COMPILE_WARNING_AS_ERROR ${VFDSIM_WERROR})
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                                           -Wno-missing-field-initializers ${vfdsim_quiet_warnings})
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    # GCC 12 sees overlapping copies in "text" + std::string (its bug 105329).
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  if(NOT EMSCRIPTEN)
    # The shared library is linked from the program's own objects, and keeps only the functions that it calls.
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
    target_compile_options(${target} PRIVATE -fno-semantic-interposition -ffunction-sections
                                             $<$<COMPILE_LANGUAGE:CXX>:-fvisibility-inlines-hidden>)
  endif()
  # Make need not finish one static library before it starts on the next.
  set_target_properties(${target} PROPERTIES OPTIMIZE_DEPENDENCIES ON)
  # Most of a file's build time goes on library headers, so files are compiled in batches.
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${VFDSIM_UNITY} UNITY_BUILD_BATCH_SIZE 12)
  target_include_directories(${target} PRIVATE ${vfdsim_SOURCE_DIR})
endfunction()

# For code that no pin change passes through, where -O3 costs much build time and saves next to none.
function(vfdsim_optimise_lightly)
  if(CMAKE_BUILD_TYPE STREQUAL Release AND CMAKE_CXX_FLAGS_RELEASE MATCHES -O3 AND NOT EMSCRIPTEN)
    foreach(target IN LISTS ARGN)
      target_compile_options(${target} PRIVATE -O1)
    endforeach()
  endif()
endfunction()

# Adds every .cpp file of these folders to `target`. A folder is one batch; with VFDSIM_LARGE_BATCHES, folders joined
# by + are. Private names need differ only within a batch.
function(vfdsim_add_folders target)
  set(batches ${ARGN})
  if(NOT VFDSIM_LARGE_BATCHES)
    string(REPLACE "+" ";" batches "${batches}")
  endif()
  foreach(folders IN LISTS batches)
    string(REPLACE "+" "/*.cpp;" patterns "${folders}/*.cpp")
    file(GLOB sources CONFIGURE_DEPENDS ${patterns})
    string(MAKE_C_IDENTIFIER ${folders} batch)
    target_sources(${target} PRIVATE ${sources})
    set_source_files_properties(${sources} PROPERTIES UNITY_GROUP ${batch})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD_MODE GROUP)
endfunction()

# A GoogleTest program. CTest gives each test a process of its own, because SystemC elaborates only once.
function(vfdsim_add_gtest target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "LABEL" "SOURCES;LIBRARIES")
  add_executable(${target} ${arg_SOURCES})
  vfdsim_configure(${target})
  # Optimising test code costs more build time than it saves.
  target_compile_options(${target} PRIVATE -O0)
  target_link_libraries(${target} PRIVATE ${arg_LIBRARIES} GTest::gmock)
  gtest_discover_tests(${target} DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES
                       PROPERTIES LABELS ${arg_LABEL})
endfunction()

# Makes each test in this folder's test_*.py a CTest test, as in cli.test_run.Class.test_name. They drive the programs.
function(vfdsim_add_program_tests)
  cmake_path(GET CMAKE_CURRENT_SOURCE_DIR FILENAME folder)
  string(CONFIGURE [[
set(python "@Python3_EXECUTABLE@" -B)
set(folder "@CMAKE_CURRENT_SOURCE_DIR@")
set(settings "VFDSIM=$<TARGET_FILE:vfdsim>" "VFDSIM_SHARED=@VFDSIM_SHARED@" "PYTHONPATH=${folder}/../cli"
             "XDG_CACHE_HOME=@vfdsim_BINARY_DIR@/test-cache")
file(GLOB modules RELATIVE "${folder}" "${folder}/test_*.py")
list(TRANSFORM modules REPLACE "[.]py$" "")
execute_process(COMMAND "@CMAKE_COMMAND@" -E env ${settings} ${python} ../list_tests.py ${modules}
                WORKING_DIRECTORY "${folder}" OUTPUT_VARIABLE names COMMAND_ERROR_IS_FATAL ANY)
foreach(name IN LISTS names)
  add_test(@folder@.${name} ${python} -m unittest -v ${name})
  set_tests_properties(@folder@.${name} PROPERTIES LABELS cli WORKING_DIRECTORY "${folder}" ENVIRONMENT "${settings}"
                       SKIP_REGULAR_EXPRESSION "\nOK [(]skipped=")
endforeach()
]] script @ONLY)
  file(GENERATE OUTPUT program_tests.cmake CONTENT "${script}")
  set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_BINARY_DIR}/program_tests.cmake)
endfunction()
