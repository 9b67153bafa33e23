#include "sim/mcu/host/link.h"

#include <cstring>

#include "sim/base/error.h"
#include "sim/os/file_shield.h"
#include "sim/os/rights.h"
#include "sim/os/thread.h"

namespace vfdsim::host {
namespace {

class ProcessLink final : public Link {
 public:
  ProcessLink(Launch launch, bool shields_files) {
    if (shields_files) shield_.emplace();
    Ends link = make_two_way_link();
    Ends stray = make_pipe(/*may_drop=*/true);  // so that no output can stall the program or fill the memory
    socket_ = std::move(link.ours);
    stray_output_ = std::move(stray.ours);
    launch.extra = link.theirs.get();
    launch.output = launch.errors = stray.theirs.get();
    start_without_rights([&] {
      if (shield_) shield_->raise();
      process_ = std::make_unique<Subprocess>(launch);
    });
  }

  std::string take_stray_output() override {
    constexpr std::size_t kMostBytes = 1 << 16;
    std::string text(kMostBytes, '\0');
    text.resize(stray_output_.is_ready(0) ? stray_output_.read(text).value_or(0) : 0);
    return text;
  }

 private:
  std::size_t read_some(std::span<char> bytes) override { return await_bytes() ? socket_.read(bytes).value_or(0) : 0; }
  void send(std::string_view bytes) override { send_on(socket_, bytes); }

  /// A program that computes notices its own spin. One that is blocked is asked to tell where, and then given up.
  bool await_bytes() {
    constexpr int kStepMs = 250;
    constexpr int kStepsOfPatience = 40;
    for (int step = 0; step < kStepsOfPatience + kStepsOfPatience / 4; ++step) {
      if (socket_.is_ready(kStepMs)) return true;
      if (process_->has_ended()) return socket_.is_ready(0);  // a child of its own may hold the link open
      if (step == kStepsOfPatience) process_->nudge();
    }
    was_given_up_ = true;
    return false;
  }

  std::string explain_silence() override {
    if (was_given_up_) return "it made no call for 12 s of this computer's time, and was ended";
    constexpr int kLooks = 100;
    constexpr std::chrono::milliseconds kBetweenLooks{10};
    for (int look = 0; look < kLooks && !process_->has_ended(); ++look)
      pause_until(std::chrono::steady_clock::now() + kBetweenLooks);
    if (!process_->has_ended()) return "it closed its link to vfdsim, descriptor 3";
    const int code = process_->wait();
    if (const auto signal = signal_behind(code)) return "it was ended by a signal: " + *signal;
    return fmt::format("it left abruptly, with exit code {}", code);
  }

  std::optional<FileShield> shield_;
  Descriptor socket_;
  Descriptor stray_output_;
  std::unique_ptr<Subprocess> process_;
  bool was_given_up_ = false;
};

}  // namespace

bool Link::fill(std::size_t size) {
  if (filled_ - taken_ >= size) return true;
  std::memmove(inbox_.data(), inbox_.data() + taken_, filled_ - taken_);
  filled_ -= std::exchange(taken_, 0);
  inbox_.resize(std::max(inbox_.size(), size));
  while (filled_ < size) {
    const std::size_t count = read_some(std::span(inbox_).subspan(filled_));
    if (count == 0) return false;
    filled_ += count;
  }
  return true;
}

bool Link::receive(vfdsim_message& message) {
  payload_ = {};
  if (!fill(sizeof message)) return false;
  std::memcpy(&message, inbox_.data() + taken_, sizeof message);
  taken_ += sizeof message;
  if (message.operation < VFDSIM_SPI) return true;
  is_garbled_ = message.operation >= VFDSIM_OPERATIONS || message.value < 0 || message.value > kLargestPayload;
  if (is_garbled_ || !fill(message.value)) return false;
  payload_ = std::string_view(inbox_).substr(taken_, message.value);
  taken_ += message.value;
  return true;
}

std::string Link::explain_end() {
  return is_garbled_ ? "it garbled its link to vfdsim, perhaps through a bad pointer or a write to descriptor 3"
                     : explain_silence();
}

std::unique_ptr<Link> link_to_process(Launch launch, bool shields_files) {
  return std::make_unique<ProcessLink>(std::move(launch), shields_files);
}

}  // namespace vfdsim::host
