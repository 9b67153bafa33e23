#include "tools/library/systemverilog/bridge.h"

#include <algorithm>
#include <mutex>

#include "sim/base/text.h"
#include "sim/base/units.h"
#include "tools/library/c/hosted_chip.h"
#include "tools/vfdsim/views/formats.h"

namespace vfdsim {
namespace {

enum class MessageKind { kNone, kDisplay, kWarning, kError, kFatal };

/// One instance of a module in vfdsim.sv.
struct HdlInstance {
  std::string name;
  std::optional<HostedChip> chip;  // none after a failure, or in a module that no bench uses
  std::vector<int> pins;           // by bit of the wires
  Time stepped = kNever;
  Time wakes = kNever;
  int enables = 0, levels = 0, unknowns = 0;
  std::deque<std::pair<MessageKind, std::string>> messages;
  std::string text, message;  // what the calls return pointers into
};

/// They last as long as the simulation, since a bench's own final block may still ask for the text.
HdlInstance& new_instance() {
  static std::mutex mutex;
  static std::deque<HdlInstance> instances;
  const std::scoped_lock lock(mutex);
  return instances.emplace_back();
}

HdlInstance& instance_of(long long handle) {
  return *reinterpret_cast<HdlInstance*>(handle);  // NOLINT(performance-no-int-to-ptr): Icarus has no chandle
}

void queue_findings(HdlInstance& instance, HostedChip& chip) {
  while (const std::optional<HostEvent> event = chip.take_event()) {
    if (event->kind != VFDSIM_ERROR && event->kind != VFDSIM_WARNING) continue;
    instance.messages.emplace_back(
        event->kind == VFDSIM_ERROR ? MessageKind::kError : MessageKind::kWarning,
        fmt::format("{}: at {}: {}: {}", instance.name, format_time(event->to), event->rule, event->text));
  }
}

template <typename Call>
void or_fatal(HdlInstance& instance, Call call) noexcept {
  try {
    call();
  } catch (const std::exception& error) {
    instance.messages.emplace_back(MessageKind::kFatal, instance.name + ": " + error.what());
    instance.chip.reset();
  }
}

template <typename Call>
void with_chip(long long handle, Call call) noexcept {
  HdlInstance& instance = instance_of(handle);
  or_fatal(instance, [&] {
    if (!instance.chip) return;
    call(instance, *instance.chip);
    queue_findings(instance, *instance.chip);
  });
}

void read_answers(HdlInstance& instance, HostedChip& chip, Time time) {
  instance.enables = instance.levels = instance.unknowns = 0;
  for (int bit = 0; bit < std::ssize(instance.pins); ++bit) {
    const Logic level = chip.get(time, instance.pins[bit]);
    const bool is_unknown = level == Logic::kX;
    if (level != Logic::kZ) instance.enables |= 1 << bit;
    if (is_unknown) instance.unknowns |= 1 << bit;
    if (is_unknown ? chip.coming_answer(instance.pins[bit]) == Logic::kLow : level == Logic::kHigh)
      instance.levels |= 1 << bit;
  }
}

Logic level_in(const HdlVector& vector, int bit) {
  return static_cast<Logic>(((vector.aval >> bit) & 1) | (((vector.bval >> bit) & 1) << 1));
}

}  // namespace

extern "C" {

void vfdsim_hdl_open(const char* scope, const char* chip, const char* options, const char* pins, long long* handle) {
  HdlInstance& instance = new_instance();
  *handle = reinterpret_cast<long long>(&instance);
  or_fatal(instance, [&] {
    std::string_view name = scope;
    if (name.starts_with("TOP.")) name.remove_prefix(4);
    instance.name = name.substr(0, name.rfind(".model"));
    // A simulator that is told no top makes one of each module that has no instance.
    if (instance.name.starts_with("vfdsim_") && instance.name.find('.') == std::string::npos) return;
    HostedChip& hosted = instance.chip.emplace(chip, options, instance.name);
    hosted.listen();
    for (const std::string_view pin : split_words(pins)) instance.pins.insert(instance.pins.begin(), hosted.pin(pin));
  });
}

void vfdsim_hdl_step(long long handle, long long time, const HdlVector* wires, int* enables, int* levels, int* unknowns,
                     long long* delay) {
  *delay = 0;
  with_chip(handle, [&](HdlInstance& instance, HostedChip& chip) {
    // Asking again at the same time would end the instant, to which later delta cycles may still add.
    if (std::exchange(instance.stepped, time) != time) read_answers(instance, chip, time);
    for (int bit = 0; bit < std::ssize(instance.pins); ++bit)
      chip.sense(time, instance.pins[bit], level_in(*wires, bit));
    const Time next = chip.advance(time);
    if (next != kForever && std::exchange(instance.wakes, next) != next) *delay = next - time;
  });
  const HdlInstance& instance = instance_of(handle);
  *enables = instance.enables;
  *levels = instance.levels;
  *unknowns = instance.unknowns;
}

void vfdsim_hdl_press(long long handle, long long time, const char* key, int down) {
  with_chip(handle, [&](HdlInstance& instance, HostedChip& chip) {
    if (std::exchange(instance.stepped, time) != time) read_answers(instance, chip, time);
    chip.press(time, key, down != 0);
  });
}

void vfdsim_hdl_text(long long handle, long long time, int whole_report, const char** text) {
  with_chip(handle, [&](HdlInstance& instance, HostedChip& chip) {
    instance.text = whole_report != 0 ? format_json(chip.report(time)) : chip.text(time);
  });
  *text = instance_of(handle).text.c_str();
}

void vfdsim_hdl_finish(long long handle, long long time) {
  with_chip(handle, [&](HdlInstance& instance, HostedChip& chip) {
    chip.finish(time);
    // The summary comes first, since a simulator may stop at an error.
    instance.messages.emplace_back(MessageKind::kDisplay, format_text(chip.report(time), {}));
  });
}

void vfdsim_hdl_message(long long handle, int* kind, const char** text) {
  HdlInstance& instance = instance_of(handle);
  *kind = static_cast<int>(instance.messages.empty() ? MessageKind::kNone : instance.messages.front().first);
  if (!instance.messages.empty()) {
    instance.message = std::move(instance.messages.front().second);
    instance.messages.pop_front();
  }
  *text = instance.message.c_str();
}

}  // extern "C"
}  // namespace vfdsim
