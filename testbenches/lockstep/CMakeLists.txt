find_package(verilator 5 QUIET HINTS $ENV{VERILATOR_ROOT})
if(NOT verilator_FOUND)
  message(STATUS "Verilator 5 was not found: --cross-check and the lock-step tests are left out")
  return()
endif()

# Verilator's own code, and what it generates, is kept from our warnings and from clang-tidy.
function(vfdsim_configure_verilated target)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -w)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF EXPORT_COMPILE_COMMANDS OFF OPTIMIZE_DEPENDENCIES ON)
endfunction()

add_library(verilator_runtime STATIC ${VERILATOR_ROOT}/include/verilated.cpp ${VERILATOR_ROOT}/include/verilated_threads.cpp)
vfdsim_configure_verilated(verilator_runtime)
set_target_properties(verilator_runtime PROPERTIES UNITY_BUILD ON)
target_compile_options(verilator_runtime PRIVATE -O1)
target_include_directories(verilator_runtime SYSTEM PUBLIC ${VERILATOR_ROOT}/include ${VERILATOR_ROOT}/include/vltstd)
target_link_libraries(verilator_runtime PUBLIC Threads::Threads)

# Adds the Verilated tops whose names begin with `chip`, from the sources in the folder `rtl`, to `target`. A further argument goes to Verilator.
function(vfdsim_verilate target chip rtl)
  set(originals ${vfdsim_SOURCE_DIR}/rtl_ref)
  set(script ${CMAKE_CURRENT_FUNCTION_LIST_DIR}/verilate.cmake)
  file(GLOB lists RELATIVE ${originals} ${originals}/${chip}*.f)
  foreach(list IN LISTS lists)
    cmake_path(GET list STEM top)
    set(folder ${vfdsim_BINARY_DIR}/verilated/${target}/${top})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${originals}/${list})
    file(STRINGS ${originals}/${list} sources)
    list(TRANSFORM sources PREPEND ${rtl}/)
    add_custom_command(OUTPUT ${folder}/${top}.cpp ${folder}/V${top}.h ${folder}/V${top}___024root.h
      COMMAND ${CMAKE_COMMAND} -DVERILATOR=${VERILATOR_BIN} -DRTL=${rtl} -DTOP=${top} -DFOLDER=${folder} -DOPTION=${ARGN}
              -P ${script}
      DEPENDS ${sources} ${script} COMMENT "Verilating ${top}" VERBATIM)
    target_sources(${target} PRIVATE ${folder}/${top}.cpp)
    target_include_directories(${target} SYSTEM PUBLIC ${folder})
  endforeach()
  vfdsim_configure_verilated(${target})
  target_link_libraries(${target} PUBLIC verilator_runtime)
endfunction()

add_library(verilated_chips STATIC)
add_library(vfdsim_lockstep STATIC comparison.cpp history.cpp lockstep.cpp rtl/adapter.cpp rtl/rtl_module.cpp
                                   rtl/two_state_bus.cpp ${CMAKE_CURRENT_BINARY_DIR}/all_adapters.cpp)

# A chip takes part by having a file in chips/, named after its top, that defines TOP_adapter().
file(GLOB adapters CONFIGURE_DEPENDS chips/*.cpp)
foreach(adapter IN LISTS adapters)
  cmake_path(GET adapter STEM top)
  list(APPEND tops ${top})
  string(APPEND declarations "Adapter ${top}_adapter();\n")
  string(APPEND calls "${top}_adapter(), ")
  vfdsim_verilate(verilated_chips ${top} ${vfdsim_SOURCE_DIR}/rtl_ref)
  # An object of its own, so that a program can link another build of this chip in its place.
  target_sources(vfdsim_lockstep PRIVATE ${adapter})
  set_source_files_properties(${adapter} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endforeach()
configure_file(rtl/all_adapters.cpp.in all_adapters.cpp @ONLY)
set_target_properties(vfdsim_lockstep PROPERTIES TOPS "${tops}")

# Generates without compiling, for clang-tidy.
get_target_property(generated verilated_chips SOURCES)
add_custom_target(verilate DEPENDS ${generated})
add_dependencies(verilated_chips verilate)
vfdsim_configure(vfdsim_lockstep)
target_link_libraries(vfdsim_lockstep PUBLIC vfdsim_bench PRIVATE verilated_chips fmt::fmt)

add_executable(scan_benchmark EXCLUDE_FROM_ALL scan_benchmark.cpp ${vfdsim_SOURCE_DIR}/tools/vfdsim/systemc_main.cpp)
vfdsim_configure(scan_benchmark)
target_link_libraries(scan_benchmark PRIVATE vfdsim_lockstep vfdsim_trace fmt::fmt)
set_target_properties(scan_benchmark PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${vfdsim_BINARY_DIR})
