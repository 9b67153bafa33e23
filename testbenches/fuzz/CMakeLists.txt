if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "VFDSIM_FUZZ needs clang's libFuzzer; testbenches/fuzz/run sets up such a build")
endif()

add_library(vfdsim_fuzz_exercise OBJECT exercise.cpp)
vfdsim_configure(vfdsim_fuzz_exercise)
target_link_libraries(vfdsim_fuzz_exercise PUBLIC vfdsim_trace fmt::fmt ZLIB::ZLIB PkgConfig::vfdsim_libzip)
add_custom_target(fuzzers)

# NAME.cpp defines run_one; further arguments are libraries. Its seeds are the files in seeds/NAME, if there are any.
function(vfdsim_add_fuzzer name)
  add_executable(fuzz_${name} ${name}.cpp)
  vfdsim_configure(fuzz_${name})
  target_link_libraries(fuzz_${name} PRIVATE vfdsim_fuzz_exercise ${ARGN})
  target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${name})
endfunction()

vfdsim_add_fuzzer(dsview)
vfdsim_add_fuzzer(saleae_binary)
vfdsim_add_fuzzer(sigrok)
vfdsim_add_fuzzer(spi_export)
vfdsim_add_fuzzer(table)
vfdsim_add_fuzzer(vcd)
