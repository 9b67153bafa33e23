add_library(vfdsim_sim STATIC output_file.cpp text.cpp units.cpp vcd_writer.cpp)
vfdsim_configure(vfdsim_sim)
target_include_directories(vfdsim_sim PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_sim PRIVATE fmt::fmt)

add_subdirectory(trace)

add_library(vfdsim_chip STATIC
  checker.cpp chip.cpp chip_internals.cpp chip_spec.cpp core.cpp finding_log.cpp font.cpp scan.cpp serial_port.cpp
  transfer.cpp transfer_log.cpp)
vfdsim_configure(vfdsim_chip)
# Debian builds libsystemc as C++17, and the library checks at link time that its users say the same.
target_compile_definitions(vfdsim_chip PUBLIC SC_CPLUSPLUS=${VFDSIM_SYSTEMC_STANDARD})
target_link_libraries(vfdsim_chip PUBLIC vfdsim_sim PkgConfig::vfdsim_systemc PRIVATE fmt::fmt)
