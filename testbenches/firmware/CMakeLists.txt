add_library(vfdsim_firmware STATIC)
vfdsim_add_folders(vfdsim_firmware board+inference native+native/build+native/mcu
                   build+left_out+source project+project/layouts
                   avr+avr/program+avr/spec avr/cpu avr/peripherals+avr/serial+avr/timers)
vfdsim_configure(vfdsim_firmware)
target_link_libraries(vfdsim_firmware PUBLIC vfdsim_bench vfdsim_trace fmt::fmt
                      PRIVATE PkgConfig::vfdsim_inih PkgConfig::vfdsim_libzip)
if(EMSCRIPTEN)
  vfdsim_add_folders(vfdsim_firmware avr/program/no_dwarf)
else()
  vfdsim_add_folders(vfdsim_firmware avr/program/dwarf)
  target_link_libraries(vfdsim_firmware PRIVATE PkgConfig::vfdsim_libdw)
endif()
# They are compiled or run with the user's program, and so travel inside vfdsim as text.
file(GLOB c_stand_ins CONFIGURE_DEPENDS stand_ins/*/*.h stand_ins/*/*.c stand_ins/*/*.cpp)
file(GLOB python_stand_ins CONFIGURE_DEPENDS stand_ins/*/*.py)
vfdsim_embed(vfdsim_firmware c_stand_ins ${c_stand_ins})
vfdsim_embed(vfdsim_firmware python_stand_ins ${python_stand_ins} stand_ins/link/vfdsim_messages.h)
