#include "tools/builder/index/python_index.h"

#include <nlohmann/json.hpp>

#include "sim/base/error.h"
#include "sim/base/text.h"
#include "sim/os/subprocess.h"

namespace vfdsim {

PythonIndex index_python(const std::vector<std::filesystem::path>& files,
                         const std::vector<std::filesystem::path>& folders, const std::filesystem::path& stand_ins) {
  // Python is isolated, so that no file in the current folder is taken for a module.
  Launch launch{{"python3", "-I", "-B", "-c", std::string(python_index_script().front().text), stand_ins}};
  launch.arguments.insert(launch.arguments.end(), files.begin(), files.end());
  launch.arguments.emplace_back("--");
  launch.arguments.insert(launch.arguments.end(), folders.begin(), folders.end());
  const ProcessResult result = run_to_end(launch);
  const auto json = nlohmann::json::parse(result.output, nullptr, false);
  if (result.exit_code != 0 || json.is_discarded())
    refuse("python3 could not read the program: {}", printable(trim(result.errors)));

  PythonIndex index{.lacks_modules = json["lacks_modules"]};
  for (const auto& file : json["files"]) {
    const std::vector<char> bytes = file["path"];
    const std::string path(bytes.begin(), bytes.end());
    index.imports[path] = file["imports"];
    SourceSyntax& syntax = index.syntax[path] = {true, {}, file["comments"], file["strings"]};
    for (const auto& row : file["statements"]) {
      const auto parent = row[4].is_null() ? std::nullopt : std::optional(row[4].get<std::size_t>());
      syntax.statements.push_back({row[0], row[1], row[2], row[3], row[1], parent});
    }
    for (const auto& row : file["steps"]) {
      index.graph.steps.push_back({row[0], row[1], row[2], {{path, row[3]}}, row[5]});
      index.extents[row[0]] = {path, row[3], row[4]};
    }
    for (const auto& row : file["loops"]) index.graph.loops.push_back({row[0], row[1]});
  }
  return index;
}

}  // namespace vfdsim
