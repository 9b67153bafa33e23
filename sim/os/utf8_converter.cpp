#include "sim/os/utf8_converter.h"

#include <iconv.h>

#include <cerrno>
#include <cstdint>

namespace vfdsim {

Utf8Converter::Utf8Converter(const char* encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) != -1) handle_.reset(handle, iconv_close);
}

Utf8Converter::Step Utf8Converter::convert(std::string_view from, std::span<char> to) {
  char* next_in = const_cast<char*>(from.data());
  char* next_out = to.data();
  std::size_t in_left = from.size();
  std::size_t out_left = to.size();
  iconv(static_cast<iconv_t>(handle_.get()), &next_in, &in_left, &next_out, &out_left);
  return {from.size() - in_left, to.size() - out_left, in_left > 0 && errno == EINVAL};
}

}  // namespace vfdsim
