add_library(vfdsim_trace STATIC)
vfdsim_add_folders(vfdsim_trace .+pins analyzers+io+saleae bytes+scope+table vcd)
vfdsim_configure(vfdsim_trace)
target_link_libraries(vfdsim_trace PUBLIC vfdsim_sim PRIVATE fmt::fmt ZLIB::ZLIB PkgConfig::vfdsim_libzip
                      $<BUILD_INTERFACE:$<TARGET_NAME_IF_EXISTS:nlohmann_json::nlohmann_json>>)
