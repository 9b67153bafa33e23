#pragma once

#include "sim/os/subprocess.h"

namespace vfdsim {

/// The ZIP that `name` is, or leads into as Clock.zip/firmware does. Empty if there is none.
std::filesystem::path zip_in_name(const std::filesystem::path& name);

bool zip_holds_source(const std::filesystem::path& archive);

/// The folder, in the scratch folder, that a ZIP is unpacked into.
inline constexpr const char* kUnzipped = "unzipped";

/// Writes only plain files, and only there. Throws InputError.
void unzip(const std::filesystem::path& archive, const ScratchFolder& scratch);

}  // namespace vfdsim
