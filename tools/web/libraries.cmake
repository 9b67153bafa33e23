# In place of dependencies.cmake: the same libraries for WebAssembly, from what tools/web/compile has gathered.
set(from ${VFDSIM_WEB_LIBRARIES})
add_compile_options(-fwasm-exceptions -sSUPPORT_LONGJMP=wasm $<$<COMPILE_LANGUAGE:CXX>:-fexperimental-library>)
# A size_t has 32 bits here. Sizes from files are held to limits before they become one.
set(vfdsim_quiet_warnings -Wno-shorten-64-to-32)
add_link_options(-fwasm-exceptions -sSUPPORT_LONGJMP=wasm)

# Builds `target` from the sources that match the patterns in `folder`, which also holds its headers.
function(vfdsim_add_library target alias folder)
  list(TRANSFORM ARGN PREPEND ${from}/${folder}/)
  file(GLOB sources ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/(pngtest[.]c|sc_main[.]cpp)$")
  add_library(${target} STATIC ${sources})
  add_library(${alias} ALIAS ${target})
  target_compile_options(${target} PRIVATE -w)
  target_include_directories(${target} SYSTEM PUBLIC ${from}/${folder})
endfunction()

vfdsim_add_library(zlib ZLIB::ZLIB zlib *.c)
target_compile_definitions(zlib PRIVATE HAVE_UNISTD_H)

configure_file(${from}/libpng1.6/scripts/pnglibconf.h.prebuilt ${from}/libpng1.6/pnglibconf.h COPYONLY)
vfdsim_add_library(png PNG::PNG libpng1.6 png*.c)
target_link_libraries(png PRIVATE zlib)

vfdsim_add_library(inih PkgConfig::vfdsim_inih libinih ini.c)
target_compile_definitions(inih PUBLIC INI_MAX_LINE=16384 INI_IS_UNPATCHED)

# No SC_THREAD is ever made, so its coroutines are never started.
vfdsim_add_library(systemc PkgConfig::vfdsim_systemc systemc/src sysc/*/*.cpp sysc/datatypes/*/*.cpp)
target_compile_definitions(systemc PRIVATE SC_BUILD SC_INCLUDE_FX SC_USE_PTHREADS INTERFACE SC_ALLOW_DEPRECATED_IEEE_API)
target_compile_features(systemc PRIVATE cxx_std_17)

foreach(feature BUILD_SHARED_LIBS BUILD_TOOLS BUILD_REGRESS BUILD_OSSFUZZ BUILD_EXAMPLES BUILD_DOC LIBZIP_DO_INSTALL
                ENABLE_COMMONCRYPTO ENABLE_GNUTLS ENABLE_MBEDTLS ENABLE_OPENSSL ENABLE_BZIP2 ENABLE_LZMA ENABLE_ZSTD)
  set(${feature} OFF CACHE BOOL "")
endforeach()
# So that libzip's find_package takes the zlib above.
file(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/zlib-config.cmake "")
file(WRITE ${CMAKE_FIND_PACKAGE_REDIRECTS_DIR}/zlib-config-version.cmake "set(PACKAGE_VERSION_COMPATIBLE TRUE)")
set(ZLIB_LIBRARIES z)
add_subdirectory(${from}/libzip libzip EXCLUDE_FROM_ALL SYSTEM)
add_library(PkgConfig::vfdsim_libzip ALIAS zip)

foreach(target fmt::fmt CLI11::CLI11 nlohmann_json::nlohmann_json tomlplusplus::tomlplusplus Threads::Threads)
  add_library(${target} INTERFACE IMPORTED)
  target_include_directories(${target} INTERFACE ${from}/include)
endforeach()
target_compile_definitions(fmt::fmt INTERFACE FMT_HEADER_ONLY)
