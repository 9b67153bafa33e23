# Defines vfdsim::c, the shared library. With `COMPONENTS c` that is all, and neither C++ nor SystemC is needed.
include(${CMAKE_CURRENT_LIST_DIR}/vfdsim-c.cmake OPTIONAL)
if(vfdsim_FIND_COMPONENTS STREQUAL "c")
  if(NOT TARGET vfdsim::c)
    set(vfdsim_FOUND FALSE)
    set(vfdsim_NOT_FOUND_MESSAGE "This vfdsim was built without VFDSIM_PROGRAMS, and so has no C library")
  endif()
  return()
endif()

# Defines vfdsim::vfdsim. Its libraries are static, so whatever they link must be found too.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
find_dependency(PkgConfig)
find_dependency(fmt)
find_dependency(ZLIB)

foreach(vfdsim_module libzip systemc)
  pkg_check_modules(vfdsim_${vfdsim_module} QUIET IMPORTED_TARGET ${vfdsim_module})
  if(NOT vfdsim_${vfdsim_module}_FOUND)
    set(vfdsim_FOUND FALSE)
    set(vfdsim_NOT_FOUND_MESSAGE "pkg-config finds no ${vfdsim_module}; Debian has it in libzip-dev or libsystemc-dev")
    return()
  endif()
endforeach()
unset(vfdsim_module)

include(${CMAKE_CURRENT_LIST_DIR}/vfdsim-targets.cmake)
