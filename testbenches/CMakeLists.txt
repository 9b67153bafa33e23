add_library(vfdsim_bench STATIC
  bench.cpp glass.cpp host.cpp key_matrix.cpp replay.cpp trace_host.cpp wave_dump.cpp
  stimulus/parser.cpp stimulus/stimulus.cpp stimulus/waveform.cpp stimulus/words.cpp)
vfdsim_configure(vfdsim_bench)
target_include_directories(vfdsim_bench PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_bench PUBLIC vfdsim_models PRIVATE vfdsim_trace fmt::fmt)

if(VFDSIM_PROGRAMS)
  add_subdirectory(lockstep)
endif()
