#include "tools/builder/index/program_index.h"

#include "sim/os/file.h"
#include "tools/builder/index/c_syntax.h"
#include "tools/builder/source/source_file.h"

namespace vfdsim {

const SourceText& ProgramIndex::file(const std::string& path) {
  if (const auto known = files_.find(path); known != files_.end()) return known->second;
  std::string text = bytes_of_file(path).value_or("");
  SourceSyntax syntax = kind_of(path) == FileKind::kPython ? python_syntax[path] : read_c_syntax(text);
  return files_.try_emplace(path, std::move(text), std::move(syntax)).first->second;
}

}  // namespace vfdsim
