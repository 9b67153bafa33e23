#pragma once

#include <optional>
#include <span>

#include "sim/os/subprocess.h"
#include "testbenches/firmware/stand_ins/link/vfdsim_messages.h"

namespace vfdsim::native {

/// A running program, and our end of its link.
class Link {
 public:
  /// Throws InputError.
  explicit Link(Launch launch);

  /// False once the program has no more to say.
  bool receive(vfdsim_message& message);
  /// What followed the latest message.
  std::string_view payload() const { return payload_; }
  void answer(std::string_view bytes);
  void answer(std::int64_t value) { answer({reinterpret_cast<const char*>(&value), sizeof value}); }

  /// Why `receive` failed.
  std::string explain_end();
  /// What it has written past the link, straight to its standard output or error.
  std::string take_stray_output() const;

 private:
  bool fill(std::size_t size);
  bool await_bytes();

  Descriptor socket_;
  Descriptor stray_output_;
  std::optional<Subprocess> process_;
  std::string inbox_;
  std::size_t taken_ = 0;
  std::size_t filled_ = 0;
  std::string_view payload_;
  std::string fault_;
};

}  // namespace vfdsim::native
