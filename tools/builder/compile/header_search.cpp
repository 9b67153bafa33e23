#include "tools/builder/compile/header_search.h"

#include <fmt/format.h>

#include <algorithm>

#include "sim/base/text.h"
#include "tools/builder/source/tokens.h"

namespace vfdsim {
namespace {

/// This folder is deep, so that a name which begins with a few ../ stays within the scratch folder.
const fs::path kEmptyHeaders = "empty/1/2/3/4/5/6";
/// This is no system folder, as the one above is, since avr-gcc takes all that those include for extern "C".
const fs::path kOtherSpellings = "spellings/1/2/3/4/5/6";

bool is_standard_header(const fs::path& header) {
  const std::string name = header.stem();
  return name.starts_with("std") ||
         Token{name}.is_one_of(
             "assert ctype endian errno features inttypes limits math signal string strings time unistd");
}

std::string_view without_folders(std::string_view name) { return name.substr(name.find_last_of("/\\") + 1); }

/// How well a library fits a header, by the points of ComputePriority in arduino-cli's librariesresolver.
int priority_of(const Library& library, const std::string& header, const std::string& architecture) {
  const std::string listed = to_lower(library.architectures);
  const std::vector<std::string_view> architectures = split(listed, ',');
  const bool is_for_any = listed.empty() || std::ranges::count(architectures, "*") > 0;
  const int for_architecture = std::ranges::count(architectures, architecture) > 0 ? 1010 : is_for_any ? 1000 : 0;
  const auto points_for = [&header](const std::string& name) {
    if (name == header) return 600;
    if (name == header + "-main" || name == header + "-master") return name.ends_with("-main") ? 500 : 400;
    return name.starts_with(header)                 ? 300
           : name.ends_with(header)                 ? 200
           : name.find(header) != std::string::npos ? 100
                                                    : 0;
  };
  const int for_folder = points_for(replaced(to_lower(library.folder.filename().string()), " ", "_"));
  const int for_name = library.name.empty() ? for_folder : points_for(replaced(to_lower(library.name), " ", "_"));
  return for_architecture + std::max(for_folder, for_name) + (std::min(for_folder, for_name) == 600 ? 100 : 0);
}

}  // namespace

HeaderSearch::HeaderSearch(const Project& project, const Toolchain& toolchain, const ScratchFolder& scratch)
    : toolchain_(toolchain), scratch_(scratch), folders_(project.include_folders) {
  for (std::size_t at = 0; at + 1 < toolchain.flags.size(); ++at) {
    if (toolchain.flags[at] == "-I") platform_folders_.emplace_back(toolchain.flags[at + 1]);
    if (toolchain.flags[at] == "-idirafter") last_folders_.emplace_back(toolchain.flags[at + 1]);
  }
  last_folders_.push_back(toolchain.system_folders.front());
  for (const auto* libraries : {&project.libraries, &toolchain.libraries}) {
    for (const Library& library : *libraries) libraries_.push_back(&library);
  }
  for (const fs::path& folder : {kEmptyHeaders, kOtherSpellings}) fs::create_directories(scratch.path() / folder);
  // This computer has a menu.h and an error.h of its own, so the compiler would never miss a library's.
  const auto is_hidden = [this](const fs::path& header) {
    return !is_standard_header(header) && std::ranges::any_of(last_folders_, [&](const fs::path& folder) {
      return is_file(folder / header.filename());
    });
  };
  for (const Library& library : project.libraries) {
    if (toolchain.is_stand_in && std::ranges::any_of(library.headers, is_hidden) &&
        std::ranges::none_of(library.headers, is_standard_header))
      open(library);
  }
}

Toolchain::Flags HeaderSearch::flags() const {
  Toolchain::Flags flags{"-idirafter", scratch_.path() / kEmptyHeaders};
  for (const fs::path& folder : folders_) flags.insert(flags.end(), {"-I", folder});
  flags.insert(flags.end(), {"-I", scratch_.path() / kOtherSpellings});
  return flags;
}

void HeaderSearch::open(const Library& library) {
  for (const fs::path& folder : library.include_folders) {
    if (std::ranges::count(folders_, folder) == 0) folders_.push_back(folder);
  }
}

bool HeaderSearch::provide(const std::string& name, const fs::path& includer) {
  const Found found = find(name, includer);
  const std::size_t before = folders_.size();
  if (found.library != nullptr) open(*found.library);
  const auto holds_it = [&name](const fs::path& folder) { return is_file(folder / name); };
  if (folders_.size() > before && std::ranges::any_of(folders_, holds_it)) return true;
  if (!write_in_place_of(name, found.file)) return false;
  if (found.file.empty()) empty_those_that_follow(name, includer);
  return true;
}

HeaderSearch::Found HeaderSearch::find(const std::string& name, const fs::path& includer) const {
  const auto first_in = [&name](const std::vector<fs::path>& folders) {
    for (const fs::path& folder : folders) {
      if (fs::path file = find_as_windows_does(folder, name); is_file(file)) return file;
    }
    return fs::path();
  };
  for (const std::vector<fs::path>& folders : {{includer.parent_path()}, platform_folders_, folders_}) {
    if (const fs::path file = first_in(folders); !file.empty() && file != includer) return {file};
  }
  if (Found found = find_in_libraries(name); !found.file.empty()) return found;
  // C:\Users\me\Driver.h is a path on the author's computer.
  if (name.substr(1, 1) == ":" && without_folders(name) != name)
    return find(std::string(without_folders(name)), includer);
  // Of this computer's headers, only the standard ones are also the platform's.
  const fs::path file = first_in(last_folders_);
  const bool is_foreign = toolchain_.is_stand_in && !lies_in(file, scratch_.path()) && !is_standard_header(file);
  return {is_foreign ? fs::path() : file};
}

/// Of two libraries that fit equally, the one of higher rank wins. Side by side, the one with the closer name does.
HeaderSearch::Found HeaderSearch::find_in_libraries(const std::string& name) const {
  const std::string stem = to_lower(fs::path(without_folders(name)).stem().string());
  Found best;
  int best_fit = -1;
  for (const Library* library : libraries_) {
    const int fit = priority_of(*library, stem, toolchain_.architecture);
    const bool is_closer = fit == best_fit && fit % 1000 >= 100 &&
                           library->folder.parent_path() == best.library->folder.parent_path() &&
                           library->folder.native().size() < best.library->folder.native().size();
    if (fit <= best_fit && !is_closer) continue;
    for (const fs::path& part : library->include_folders) {
      const fs::path file = find_as_windows_does(part, name);
      if (!is_file(file)) continue;
      best = {file, library};
      best_fit = fit;
      break;
    }
  }
  return best;
}

bool HeaderSearch::write_in_place_of(const std::string& name, const fs::path& real) {
  const fs::path& folder = real.empty() ? kEmptyHeaders : kOtherSpellings;
  const fs::path place = (scratch_.path() / folder / name).lexically_normal();
  if (!lies_in(place, scratch_.path() / *folder.begin()) || is_file(place) || !place.has_filename()) return false;
  const bool has_quote = real.string().find('"') != std::string::npos;
  const std::string line =
      has_quote ? fmt::format("#include <{}>\n", real.string()) : fmt::format("#include \"{}\"\n", real.string());
  scratch_.write(place.lexically_relative(scratch_.path()), real.empty() ? "\n" : line);
  if (real.empty()) missing_[place] = name;
  return true;
}

/// This spares a run of the preprocessor for each. An empty file hides nothing, since its folder is searched last.
void HeaderSearch::empty_those_that_follow(const std::string& name, const fs::path& includer) {
  const std::vector<std::string> includes = survey_source(includer).includes;
  for (auto next = std::ranges::find(includes, name); next != includes.end(); ++next) {
    if (kind_of(*next) == FileKind::kHeader && find(*next, includer).file.empty()) write_in_place_of(*next, {});
  }
}

std::string HeaderSearch::missing_behind(const fs::path& file) const {
  const auto found = missing_.find(file.lexically_normal());
  return found == missing_.end() ? "" : found->second;
}

bool HeaderSearch::platform_has(const std::string& name) const {
  return std::ranges::any_of(platform_folders_, [&name](const fs::path& folder) { return is_file(folder / name); });
}

}  // namespace vfdsim
