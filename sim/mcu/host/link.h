#pragma once

#include <memory>
#include <span>

#include "sim/mcu/host/stand_ins/link/vfdsim_messages.h"
#include "sim/os/subprocess.h"

namespace vfdsim::host {

/// Our end of a program's link: it takes the bytes apart into messages.
class Link {
 public:
  static constexpr std::int64_t kLargestPayload = 1 << 24;

  virtual ~Link() = default;

  /// False once the program has no more to say.
  bool receive(vfdsim_message& message);
  /// What followed the latest message.
  std::string_view payload() const { return payload_; }
  void answer(std::string_view bytes) { send(bytes); }
  void answer(std::int64_t value) { send({reinterpret_cast<const char*>(&value), sizeof value}); }

  /// Why `receive` failed.
  std::string explain_end();
  /// What it has written past the link, straight to its standard output or error.
  virtual std::string take_stray_output() = 0;

 private:
  static constexpr std::size_t kInboxBytes = 1 << 16;

  /// Waits for some bytes; 0 if no more will come.
  virtual std::size_t read_some(std::span<char> bytes) = 0;
  virtual void send(std::string_view bytes) = 0;
  virtual std::string explain_silence() = 0;

  bool fill(std::size_t size);

  std::string inbox_ = std::string(kInboxBytes, '\0');
  std::size_t taken_ = 0;
  std::size_t filled_ = 0;
  std::string_view payload_;
  bool is_garbled_ = false;
};

/// Starts the program, which ends with the link. Throws InputError.
std::unique_ptr<Link> link_to_process(Launch launch, bool shields_files);

}  // namespace vfdsim::host
