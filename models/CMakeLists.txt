add_library(vfdsim_models STATIC
  chips.cpp diagnosis.cpp roms.cpp
  pt6302/controller.cpp pt6302/describe.cpp pt6302/pt6302.cpp pt6302/registers.cpp pt6302/scan.cpp pt6302/spec.cpp
  pt6312/controller.cpp pt6312/describe.cpp pt6312/pt6312.cpp pt6312/scan.cpp pt6312/spec.cpp
  pt6314/access.cpp pt6314/controller.cpp pt6314/extension_driver.cpp pt6314/parallel_bus.cpp pt6314/pt6314.cpp
  pt6314/registers.cpp pt6314/scan.cpp pt6314/serial_bus.cpp pt6314/spec.cpp)
vfdsim_configure(vfdsim_models)
target_include_directories(vfdsim_models PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_models PUBLIC vfdsim_chip PRIVATE vfdsim_trace fmt::fmt)

file(GLOB roms CONFIGURE_DEPENDS roms/*.txt)
vfdsim_embed(vfdsim_models built_in_roms ${roms})
