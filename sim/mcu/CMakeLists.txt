add_library(vfdsim_mcu STATIC)
vfdsim_add_folders(vfdsim_mcu .+source+host+host/peripherals+host/program avr+avr/program+avr/spec+avr/flow avr/cpu
                   avr/peripherals+avr/serial+avr/timers)
vfdsim_configure(vfdsim_mcu)
target_link_libraries(vfdsim_mcu PUBLIC vfdsim_chip fmt::fmt)
if(EMSCRIPTEN)
  vfdsim_add_folders(vfdsim_mcu debug/wasm)
else()
  vfdsim_add_folders(vfdsim_mcu debug/libdw)
  target_link_libraries(vfdsim_mcu PRIVATE PkgConfig::vfdsim_libdw)
endif()

# The stand-ins are compiled or run with the user's program, so vfdsim carries them as text.
file(GLOB c_stand_ins CONFIGURE_DEPENDS host/stand_ins/*/*.h host/stand_ins/*/*.c host/stand_ins/*/*.cpp)
file(GLOB python_stand_ins CONFIGURE_DEPENDS host/stand_ins/*/*.py)
vfdsim_embed(vfdsim_mcu c_stand_ins ${c_stand_ins})
vfdsim_embed(vfdsim_mcu python_stand_ins ${python_stand_ins} host/stand_ins/link/vfdsim_messages.h)
