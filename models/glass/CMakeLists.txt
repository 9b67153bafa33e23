# Board files need toml++, which the installed SystemC modules do not.
add_library(vfdsim_glass STATIC)
vfdsim_add_folders(vfdsim_glass .+../../sim/toml)
vfdsim_configure(vfdsim_glass)
target_link_libraries(vfdsim_glass PUBLIC vfdsim_models vfdsim_trace fmt::fmt PRIVATE tomlplusplus::tomlplusplus)
vfdsim_embed(vfdsim_glass built_in_boards built_in/ragingbits-8.toml)
