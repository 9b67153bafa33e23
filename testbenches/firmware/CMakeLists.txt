add_library(vfdsim_firmware STATIC)
vfdsim_add_folders(vfdsim_firmware .+wires+search+coverage)
vfdsim_configure(vfdsim_firmware)
target_link_libraries(vfdsim_firmware PUBLIC vfdsim_mcu vfdsim_bench vfdsim_trace fmt::fmt)
