set(VFDSIM_MAINTAINER "The vfdsim authors" CACHE STRING "The Maintainer field of the .deb")

# Debian wants a changelog. The history is in the commits, so this one only names the release.
string(TIMESTAMP today "%a, %d %b %Y %H:%M:%S +0000" UTC)
set(signature ${VFDSIM_MAINTAINER})
if(NOT signature MATCHES ">$")
  string(APPEND signature " <>")
endif()
set(changelog ${CMAKE_CURRENT_BINARY_DIR}/changelog)
file(WRITE ${changelog}
     "vfdsim (${vfdsim_VERSION}) unstable; urgency=medium\n\n  * Release ${vfdsim_VERSION}.\n\n -- ${signature}  ${today}\n")
execute_process(COMMAND gzip -9nf ${changelog} COMMAND_ERROR_IS_FATAL ANY)
install(FILES ${changelog}.gz TYPE DOC)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT ${VFDSIM_MAINTAINER})
set(CPACK_PACKAGE_DESCRIPTION "Judges the bus traffic of firmware against the datasheets' timing and
protocol, and shows what the display would show. It reads logic analyzer
captures and simulator traces, and has the chips for C, Python, SystemC,
SystemVerilog, cocotb and sigrok.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION electronics)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
file(WRITE ${CMAKE_CURRENT_BINARY_DIR}/triggers "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_BINARY_DIR}/triggers)
# Only the headers and static libraries need these; the programs run without them.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "libsystemc-dev, libfmt-dev, libzip-dev, zlib1g-dev, pkgconf | pkg-config")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS
    "gtkwave, cmake, g++, python3, gcc-avr, avr-libc, arduino-core-avr, bash-completion, iverilog, verilator, pulseview")
set(CPACK_VERBATIM_VARIABLES ON)
include(CPack)
