add_library(vfdsim_trace STATIC
  bus_choice.cpp byte_source.cpp channel_index.cpp encoding.cpp exact_time.cpp gzip.cpp input.cpp instant_merger.cpp
  name_matching.cpp open.cpp pin_feed.cpp pin_map.cpp pin_names.cpp queued_reader.cpp serial_inference.cpp
  summary.cpp vcd_header.cpp vcd_reader.cpp vcd_tokens.cpp)
vfdsim_configure(vfdsim_trace)
target_link_libraries(vfdsim_trace PUBLIC vfdsim_sim PRIVATE fmt::fmt Threads::Threads ZLIB::ZLIB PkgConfig::vfdsim_libzip)
