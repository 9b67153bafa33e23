add_library(vfdsim_models STATIC)
file(GLOB specs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */spec.cpp)
list(TRANSFORM specs REPLACE /spec.cpp "" OUTPUT_VARIABLE chips)
vfdsim_add_folders(vfdsim_models .+common+diagnosis ${chips} modules)
vfdsim_configure(vfdsim_models)
target_include_directories(vfdsim_models PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_models PUBLIC vfdsim_chip PRIVATE vfdsim_trace fmt::fmt)

file(GLOB roms CONFIGURE_DEPENDS roms/*.txt)
vfdsim_embed(vfdsim_models built_in_roms ${roms})

if(VFDSIM_PROGRAMS)
  add_subdirectory(glass)
endif()
