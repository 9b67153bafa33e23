add_library(vfdsim_bench STATIC)
vfdsim_add_folders(vfdsim_bench bench stimulus)
# The C library links this file, so it cannot share a batch with those that need SystemC.
set_source_files_properties(bench/bare_chip.cpp PROPERTIES UNITY_GROUP stimulus)
vfdsim_configure(vfdsim_bench)
target_include_directories(vfdsim_bench PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_bench PUBLIC vfdsim_models PRIVATE vfdsim_trace fmt::fmt)

if(VFDSIM_PROGRAMS)
  add_subdirectory(firmware)
endif()
if(VFDSIM_PROGRAMS AND NOT EMSCRIPTEN)
  add_subdirectory(lockstep)
endif()
