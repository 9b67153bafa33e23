add_library(vfdsim_page OBJECT EXCLUDE_FROM_ALL)
vfdsim_add_folders(vfdsim_page exports)
vfdsim_configure(vfdsim_page)
target_link_libraries(vfdsim_page PUBLIC vfdsim_tools nlohmann_json::nlohmann_json)
if(NOT EMSCRIPTEN)
  # Only the linter looks at it here.
  return()
endif()

function(vfdsim_add_webassembly target)
  add_executable(${target})
  target_link_libraries(${target} PRIVATE vfdsim_commands)
  target_link_options(${target} PRIVATE -O2 -sMODULARIZE -sEXPORT_NAME=createVfdsim -sINVOKE_RUN=0 -sWASM_BIGINT
                      -sALLOW_MEMORY_GROWTH -sSTACK_SIZE=8MB -sDYNAMIC_EXECUTION=0 ${ARGN})
  file(GLOB scripts CONFIGURE_DEPENDS node/*.js page/no_system.js)
  set_target_properties(${target} PROPERTIES LINK_DEPENDS "${scripts}" RUNTIME_OUTPUT_DIRECTORY ${vfdsim_BINARY_DIR})
endfunction()

set(here ${CMAKE_CURRENT_SOURCE_DIR})
vfdsim_add_webassembly(vfdsim_node -sENVIRONMENT=node -sNODERAWFS -sSINGLE_FILE --js-library=${here}/node/system.js
                       --pre-js=${here}/node/files.js -sEXPORTED_FUNCTIONS=_main,_umask,_sbrk,_fflush
                       -sEXPORTED_RUNTIME_METHODS=callMain,ENV)
vfdsim_add_webassembly(vfdsim_worker -sENVIRONMENT=worker -lworkerfs.js --js-library=${here}/page/no_system.js
                       -sEXPORTED_FUNCTIONS=_main,_fflush,_ask -sEXPORTED_RUNTIME_METHODS=callMain,ccall,ENV,FS,WORKERFS)
target_link_libraries(vfdsim_worker PRIVATE vfdsim_page)
