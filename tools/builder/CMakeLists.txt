add_library(vfdsim_builder STATIC)
vfdsim_add_folders(vfdsim_builder .+platforms compile+prune+source project+project/search
                   project/layouts+project/settings)
vfdsim_configure(vfdsim_builder)
target_link_libraries(vfdsim_builder PUBLIC vfdsim_mcu
                      PRIVATE vfdsim_models PkgConfig::vfdsim_inih PkgConfig::vfdsim_libzip)
