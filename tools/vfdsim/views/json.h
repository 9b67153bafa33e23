#pragma once

#include <cmath>
#include <nlohmann/json.hpp>

#include "vfdsim/time.h"

namespace vfdsim {

using Json = nlohmann::ordered_json;

inline Json nanoseconds(Time time) {
  return time % kNanosecond == 0 ? Json(time / kNanosecond) : Json(static_cast<double>(time) / kNanosecond);
}

inline Time from_nanoseconds(const Json& number) { return std::llround(number.get<double>() * kNanosecond); }

/// On one line. Bytes that are not UTF-8, as a file's name may hold, become U+FFFD.
inline std::string dump_json(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

}  // namespace vfdsim
