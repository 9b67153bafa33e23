add_library(vfdsim_sim STATIC units.cpp text.cpp)
vfdsim_configure(vfdsim_sim)
target_include_directories(vfdsim_sim PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>)
target_link_libraries(vfdsim_sim PRIVATE fmt::fmt)
