# What other projects link, under the same name whether vfdsim is installed or their subproject.
add_library(vfdsim_library INTERFACE)
add_library(vfdsim::vfdsim ALIAS vfdsim_library)
set_target_properties(vfdsim_library PROPERTIES EXPORT_NAME vfdsim)
target_link_libraries(vfdsim_library INTERFACE vfdsim_bench)
target_include_directories(vfdsim_library INTERFACE $<BUILD_INTERFACE:${vfdsim_SOURCE_DIR}/tools/recorder/include>)

if(VFDSIM_INSTALL)
  include(install.cmake)
  include(debian.cmake)
endif()
