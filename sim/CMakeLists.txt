add_library(vfdsim_sim STATIC)
if(EMSCRIPTEN)
  vfdsim_add_folders(vfdsim_sim base os+os/wasm)
else()
  vfdsim_add_folders(vfdsim_sim base os+os/linux)
endif()
vfdsim_configure(vfdsim_sim)
target_include_directories(vfdsim_sim PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_sim PRIVATE fmt::fmt Threads::Threads ZLIB::ZLIB)

add_subdirectory(trace)

add_library(vfdsim_chip STATIC)
vfdsim_add_folders(vfdsim_chip check chip module)
vfdsim_configure(vfdsim_chip)
# Debian builds libsystemc as C++17, and the library checks at link time that its users say the same.
target_compile_definitions(vfdsim_chip PUBLIC SC_CPLUSPLUS=${VFDSIM_SYSTEMC_STANDARD})
target_link_libraries(vfdsim_chip PUBLIC vfdsim_sim PkgConfig::vfdsim_systemc PRIVATE fmt::fmt)

if(VFDSIM_PROGRAMS)
  add_subdirectory(mcu)
endif()
