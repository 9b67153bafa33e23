// Packs bytes as the analyzers' programs do. The fuzz targets use this too.
#pragma once

#include <zip.h>
#include <zlib.h>

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace vfdsim::test {

using ZipMembers = std::vector<std::pair<std::string, std::string>>;

inline std::string zipped(const ZipMembers& members, bool deflated = true) {
  zip_source_t* const memory = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(memory);
  zip_t* const archive = zip_open_from_source(memory, ZIP_TRUNCATE, nullptr);
  for (const auto& [name, bytes] : members) {
    const zip_int64_t place =
        zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
    zip_set_file_compression(archive, place, deflated ? ZIP_CM_DEFLATE : ZIP_CM_STORE, 0);
  }
  zip_stat_t status{};
  if (zip_close(archive) != 0 || zip_source_stat(memory, &status) != 0) throw std::runtime_error("cannot zip");
  std::string packed(status.size, '\0');
  zip_source_open(memory);
  zip_source_read(memory, packed.data(), packed.size());
  zip_source_close(memory);
  zip_source_free(memory);
  return packed;
}

inline std::string gzipped(std::string bytes) {
  constexpr int kWriteGzipHeader = 16;
  z_stream stream{};
  deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, MAX_WBITS + kWriteGzipHeader, MAX_MEM_LEVEL,
               Z_DEFAULT_STRATEGY);
  std::string packed(deflateBound(&stream, bytes.size()), '\0');
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = static_cast<uInt>(bytes.size());
  stream.next_out = reinterpret_cast<Bytef*>(packed.data());
  stream.avail_out = static_cast<uInt>(packed.size());
  deflate(&stream, Z_FINISH);
  packed.resize(stream.total_out);
  deflateEnd(&stream);
  return packed;
}

}  // namespace vfdsim::test
