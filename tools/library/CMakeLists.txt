# The C library, and the hosts' adapters over it. The build folder's lib/ and include/ are laid out as an installed
# vfdsim's are, so that `vfdsim config` and the adapters find their files in the same way in both.
set(lib ${vfdsim_BINARY_DIR}/lib)

add_library(vfdsim_c_objects OBJECT)
vfdsim_add_folders(vfdsim_c_objects c systemverilog)
set_source_files_properties(systemverilog/bridge.cpp PROPERTIES UNITY_GROUP c)
vfdsim_configure(vfdsim_c_objects)
target_include_directories(vfdsim_c_objects PRIVATE c/include)
target_link_libraries(vfdsim_c_objects PUBLIC vfdsim_tools)

# The linker takes from the program's static libraries only the batches that are called. None of those may include
# SystemC, so --as-needed leaves it out; testbenches/tests/library checks that.
add_library(vfdsim_c SHARED)
add_library(vfdsim::c ALIAS vfdsim_c)
target_link_libraries(vfdsim_c PRIVATE vfdsim_c_objects)
target_include_directories(vfdsim_c INTERFACE $<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/c/include>)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/c/exports.map)
target_link_options(vfdsim_c PRIVATE LINKER:--as-needed,--gc-sections,--version-script=${exports})
set_target_properties(vfdsim_c PROPERTIES OUTPUT_NAME vfdsim EXPORT_NAME c VERSION ${PROJECT_VERSION} SOVERSION 0
                      LIBRARY_OUTPUT_DIRECTORY ${lib} LINK_DEPENDS ${exports})
add_dependencies(programs vfdsim_c)

configure_file(c/include/vfdsim/vfdsim.h ${vfdsim_BINARY_DIR}/include/vfdsim/vfdsim.h COPYONLY)
set(headers_from_library ../include)
configure_file(c/vfdsim.pc.in ${lib}/pkgconfig/vfdsim.pc @ONLY)

configure_file(systemverilog/vfdsim.sv ${lib}/vfdsim/hdl/vfdsim.sv COPYONLY)
find_path(VFDSIM_VPI_HEADERS vpi_user.h PATH_SUFFIXES iverilog)
if(VFDSIM_VPI_HEADERS)
  add_library(vfdsim_vpi MODULE systemverilog/vpi.c)
  target_include_directories(vfdsim_vpi PRIVATE ${vfdsim_SOURCE_DIR})
  target_include_directories(vfdsim_vpi SYSTEM PRIVATE ${VFDSIM_VPI_HEADERS})
  target_compile_options(vfdsim_vpi PRIVATE -Wall -Wextra)
  target_link_libraries(vfdsim_vpi PRIVATE vfdsim_c)
  set_target_properties(vfdsim_vpi PROPERTIES OUTPUT_NAME vfdsim PREFIX "" SUFFIX .vpi INSTALL_RPATH $ORIGIN/..
                        LIBRARY_OUTPUT_DIRECTORY ${lib}/vfdsim COMPILE_WARNING_AS_ERROR ${VFDSIM_WERROR})
  add_dependencies(programs vfdsim_vpi)
else()
  message(STATUS "Icarus Verilog's vpi_user.h was not found: the VPI module is left out")
endif()

file(GLOB package CONFIGURE_DEPENDS python/vfdsim/*.py python/vfdsim/py.typed)
foreach(file IN LISTS package)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${lib}/vfdsim/python/vfdsim/${name} COPYONLY)
endforeach()
# sigrok imports a decoder as a package of the decoder's name, so this one cannot import the other `vfdsim`.
foreach(file sigrok/__init__.py sigrok/pd.py python/vfdsim/chip.py python/vfdsim/library.py)
  cmake_path(GET file FILENAME name)
  configure_file(${file} ${lib}/vfdsim/decoders/vfdsim/${name} COPYONLY)
endforeach()

if(Python3_EXECUTABLE)
  set(wheel ${lib}/vfdsim/python/vfdsim-${PROJECT_VERSION}-py3-none-any.whl)
  add_custom_command(OUTPUT ${wheel} DEPENDS python/build_wheel.py ${package} VERBATIM
    COMMAND ${Python3_EXECUTABLE} ${CMAKE_CURRENT_SOURCE_DIR}/python/build_wheel.py ${PROJECT_VERSION} ${wheel})
  add_custom_target(vfdsim_wheel ALL DEPENDS ${wheel})
  add_dependencies(programs vfdsim_wheel)
endif()
