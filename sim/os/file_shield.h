#pragma once

#include <memory>

namespace vfdsim {

/// Keeps programs from changing any file. What they write goes to copies in memory, which they can read again; to
/// remove, rename or create seems to work. Where the kernel does not let a shield answer for them, such calls fail.
class FileShield {
 public:
  FileShield();
  ~FileShield();

  /// Shields the files from the calling thread, and from every program that it starts. Call it once, on a thread that
  /// has given up its rights. Throws InputError.
  void raise();

 private:
  class Supervisor;
  std::unique_ptr<Supervisor> supervisor_;
};

}  // namespace vfdsim
