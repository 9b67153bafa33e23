#pragma once

#include <string>

#include "testbenches/bench/wave_dump.h"
#include "tools/vfdsim/report/report.h"

namespace vfdsim {

/// Lets a dump read this glass, which must outlive it, and warn on standard error.
WaveDump::Hooks dump_hooks(const GlassLayout& glass, const ChipSpec& chip);

/// A GTKWave save file for a dump beside it: grouped signals, and markers on the first violations within `span`.
std::string format_gtkwave_save(const Report& report, const WaveDump& dump, const std::string& dump_path, Span span);

}  // namespace vfdsim
