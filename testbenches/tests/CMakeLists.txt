add_subdirectory(trace)
if(Python3_EXECUTABLE)
  add_subdirectory(cli)
endif()
