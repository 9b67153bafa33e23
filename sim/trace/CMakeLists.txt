add_library(vfdsim_trace STATIC
  bus_choice.cpp byte_source.cpp channel_index.cpp csv_rows.cpp dsview_reader.cpp encoding.cpp exact_time.cpp
  fst_reader.cpp gzip.cpp input.cpp instant_merger.cpp name_matching.cpp open.cpp pin_feed.cpp pin_map.cpp
  pin_names.cpp queued_reader.cpp saleae_binary_reader.cpp serial_inference.cpp sigrok_reader.cpp
  spi_export_reader.cpp spi_export_rows.cpp spi_values.cpp summary.cpp table_cells.cpp table_layout.cpp
  table_reader.cpp table_survey.cpp vcd_header.cpp vcd_reader.cpp vcd_tokens.cpp zip_archive.cpp)
vfdsim_configure(vfdsim_trace)
target_link_libraries(vfdsim_trace PUBLIC vfdsim_sim PRIVATE fmt::fmt Threads::Threads ZLIB::ZLIB PkgConfig::vfdsim_libzip)
