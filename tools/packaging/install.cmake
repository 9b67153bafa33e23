include(CMakePackageConfigHelpers)

set(parts sim trace chip models bench)
foreach(part IN LISTS parts)
  set_target_properties(vfdsim_${part} PROPERTIES EXPORT_NAME private_${part})
  install(TARGETS vfdsim_${part} EXPORT vfdsim ARCHIVE DESTINATION ${CMAKE_INSTALL_LIBDIR}/vfdsim)
endforeach()
install(TARGETS vfdsim_library EXPORT vfdsim INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
foreach(folder sim models testbenches tools/recorder)
  install(DIRECTORY ${vfdsim_SOURCE_DIR}/${folder}/include/vfdsim TYPE INCLUDE)
endforeach()

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/vfdsim)
install(EXPORT vfdsim NAMESPACE vfdsim:: FILE vfdsim-targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(vfdsim-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(FILES vfdsim-config.cmake ${CMAKE_CURRENT_BINARY_DIR}/vfdsim-config-version.cmake DESTINATION ${package_folder})

foreach(program vfdsim vfdsim-avr)
  if(NOT TARGET vfdsim)
    continue()
  endif()
  set(completion ${CMAKE_CURRENT_BINARY_DIR}/completions/${program})
  set(man_page ${CMAKE_CURRENT_BINARY_DIR}/${program}.1.gz)
  add_custom_command(OUTPUT ${man_page} ${completion} DEPENDS vfdsim VERBATIM
    COMMAND ${CMAKE_COMMAND} -E make_directory completions
    COMMAND ${vfdsim_BINARY_DIR}/${program} --print-completion > ${completion}
    COMMAND ${vfdsim_BINARY_DIR}/${program} --print-man-page > ${program}.1
    COMMAND gzip -9nf ${program}.1)
  add_custom_target(${program}_manual ALL DEPENDS ${man_page} ${completion})
  add_dependencies(programs ${program}_manual)
  install(FILES ${man_page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${completion} DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endforeach()
if(TARGET vfdsim)
  install(TARGETS vfdsim)
  file(CREATE_LINK vfdsim ${CMAKE_CURRENT_BINARY_DIR}/vfdsim-avr SYMBOLIC)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vfdsim-avr TYPE BIN)
endif()

if(TARGET vfdsim_c)
  install(TARGETS vfdsim_c EXPORT vfdsim_c INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  install(EXPORT vfdsim_c NAMESPACE vfdsim:: FILE vfdsim-c.cmake DESTINATION ${package_folder})
  install(DIRECTORY ${vfdsim_SOURCE_DIR}/tools/library/c/include/vfdsim TYPE INCLUDE)
  file(RELATIVE_PATH headers_from_library ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(${vfdsim_SOURCE_DIR}/tools/library/c/vfdsim.pc.in vfdsim.pc @ONLY)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/vfdsim.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
  foreach(folder decoders hdl python)
    install(DIRECTORY ${vfdsim_BINARY_DIR}/lib/vfdsim/${folder} DESTINATION ${CMAKE_INSTALL_LIBDIR}/vfdsim
            PATTERN __pycache__ EXCLUDE)
  endforeach()
endif()
if(TARGET vfdsim_vpi)
  install(TARGETS vfdsim_vpi LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/vfdsim)
endif()
install(DIRECTORY ${vfdsim_SOURCE_DIR}/rtl_ref ${vfdsim_SOURCE_DIR}/models/roms DESTINATION ${CMAKE_INSTALL_DATADIR}/vfdsim
        USE_SOURCE_PERMISSIONS PATTERN check EXCLUDE PATTERN __pycache__ EXCLUDE)

# The manual's relative links and commands hold in the installed copy too.
install(FILES ${vfdsim_SOURCE_DIR}/README.md TYPE DOC OPTIONAL)
install(DIRECTORY ${vfdsim_SOURCE_DIR}/docs ${vfdsim_SOURCE_DIR}/waveforms TYPE DOC)
install(DIRECTORY ${vfdsim_SOURCE_DIR}/testbenches/examples DESTINATION ${CMAKE_INSTALL_DOCDIR}/testbenches
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

install(FILES ${vfdsim_SOURCE_DIR}/LICENSE TYPE DOC RENAME copyright)
