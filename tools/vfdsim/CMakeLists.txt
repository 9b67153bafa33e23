add_library(vfdsim_deduce STATIC)
vfdsim_add_folders(vfdsim_deduce deduce)
vfdsim_configure(vfdsim_deduce)
target_link_libraries(vfdsim_deduce PUBLIC vfdsim_builder vfdsim_glass fmt::fmt)

add_library(vfdsim_tools STATIC)
vfdsim_add_folders(vfdsim_tools terminal+picture expect cli+plan run mend trials+patch report+views html+outputs+suite)
# The C library links the rest of run/ and views/, so their files that need SystemC are compiled with others that do.
get_source_file_property(systemc_batch outputs/judge.cpp UNITY_GROUP)
set_source_files_properties(run/simulation.cpp run/open_trace.cpp views/gtkwave_save.cpp
                            PROPERTIES UNITY_GROUP ${systemc_batch})
vfdsim_configure(vfdsim_tools)
target_compile_definitions(vfdsim_tools PRIVATE VFDSIM_VERSION="${PROJECT_VERSION}")
target_link_libraries(vfdsim_tools PUBLIC vfdsim_builder vfdsim_deduce vfdsim_firmware vfdsim_glass fmt::fmt
                      PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json PNG::PNG tomlplusplus::tomlplusplus)
if(TARGET vfdsim_lockstep)
  target_sources(vfdsim_tools PRIVATE cross_check/cross_check.cpp)
  target_link_libraries(vfdsim_tools PRIVATE vfdsim_lockstep)
else()
  target_sources(vfdsim_tools PRIVATE cross_check/no_cross_check.cpp)
endif()
vfdsim_embed(vfdsim_tools page_parts
             html/page.html html/page.css html/elements.js html/glass.js html/player.js html/diagram.js html/report.js)

add_library(vfdsim_commands OBJECT systemc_main.cpp)
vfdsim_add_folders(vfdsim_commands commands)
vfdsim_configure(vfdsim_commands)
target_link_libraries(vfdsim_commands PUBLIC vfdsim_tools)
file(RELATIVE_PATH libraries ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH headers ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
target_compile_definitions(vfdsim_commands PRIVATE VFDSIM_LIBRARIES_FROM_PROGRAM="${libraries}"
                                                   VFDSIM_HEADERS_FROM_PROGRAM="${headers}")
vfdsim_optimise_lightly(vfdsim_builder vfdsim_tools vfdsim_commands)
if(EMSCRIPTEN)
  return()
endif()

add_executable(vfdsim)
target_link_libraries(vfdsim PRIVATE vfdsim_commands)
set_target_properties(vfdsim PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${vfdsim_BINARY_DIR})

# The same program under its other name, which has the older command line.
add_custom_command(TARGET vfdsim POST_BUILD WORKING_DIRECTORY ${vfdsim_BINARY_DIR}
                   COMMAND ${CMAKE_COMMAND} -E create_hardlink vfdsim vfdsim-avr)

add_custom_target(programs DEPENDS vfdsim)
