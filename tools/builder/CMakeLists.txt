add_library(vfdsim_builder STATIC)
vfdsim_add_folders(vfdsim_builder .+platforms+index compile+prune+source project+project/search
                   project/layouts+project/settings)
vfdsim_configure(vfdsim_builder)
target_link_libraries(vfdsim_builder PUBLIC vfdsim_mcu
                      PRIVATE vfdsim_models vfdsim_trace nlohmann_json::nlohmann_json
                              PkgConfig::vfdsim_inih PkgConfig::vfdsim_libzip)
vfdsim_embed(vfdsim_builder python_index_script index/vfdsim_index.py)
