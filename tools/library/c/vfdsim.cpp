// The C interface: it checks pointers, and turns exceptions into messages.
#include "vfdsim/vfdsim.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "sim/base/text.h"
#include "tools/library/c/spi_host.h"
#include "tools/vfdsim/picture/render.h"
#include "tools/vfdsim/views/formats.h"

struct vfdsim_chip {  // NOLINT(readability-identifier-naming): C's name for it
  vfdsim_chip(const std::string& name, const std::string& options) : hosted(name, options, "the host's calls") {
    for (const vfdsim::PinSpec& pin : hosted.bus().pins) pin_names.emplace_back(pin.name);
  }

  vfdsim::HostedChip hosted;
  // What the calls return pointers into.
  std::vector<std::string> pin_names;
  std::string text, png, report, summary;
  vfdsim::HostEvent event;
  vfdsim_event event_view{};
};

namespace vfdsim {
namespace {

// Of a fixed size, so that keeping a message cannot fail too.
thread_local std::array<char, 2048> latest_error;

template <typename Result, typename Call>
Result or_failure(Result failure, Call call) noexcept {
  try {
    return call();
  } catch (const std::exception& error) {
    latest_error[std::string_view(error.what()).copy(latest_error.data(), latest_error.size() - 1)] = '\0';
    return failure;
  }
}

template <typename Call>
int status_of(Call call) noexcept {
  return or_failure(-1, [&] {
    call();
    return 0;
  });
}

template <typename T>
T* given(T* pointer, std::string_view name) {
  if (pointer == nullptr) refuse("{} is NULL", name);
  return pointer;
}

HostedChip& hosted(vfdsim_chip* chip) { return given(chip, "the chip")->hosted; }

template <typename Make>
const char* kept_in(vfdsim_chip* chip, std::string vfdsim_chip::*place, Make make) noexcept {
  return or_failure<const char*>(nullptr, [&] { return (chip->*place = make(hosted(chip))).c_str(); });
}

Logic level_named(char level) {
  // One test for both, since a branch on the data's bits would often be mispredicted.
  if (level == '0' || level == '1') return to_logic(level == '1');
  switch (level) {
    case 'z':
    case 'Z': return Logic::kZ;
    case 'x':
    case 'X': return Logic::kX;
    default: refuse("a level is the character 0, 1, x or z, and not '{}'", printable({&level, 1}));
  }
}

int value_in(const State& state, std::string_view name, int index) {
  const auto field = std::ranges::find(state, name, &StateField::name);
  if (field == state.end()) {
    std::vector<std::string_view> names(state.size());
    std::ranges::transform(state, names.begin(), &StateField::name);
    refuse("the state has no '{}'; it has: {}", name, fmt::join(names, ", "));
  }
  if (const auto* ram = std::get_if<std::vector<Byte>>(&field->value)) {
    if (index < 0 || index >= std::ssize(*ram)) refuse("{} has no {}; it has 0 to {}", name, index, ram->size() - 1);
    return (*ram)[index];
  }
  if (const auto* truth = std::get_if<bool>(&field->value)) return *truth ? 1 : 0;
  if (const auto* number = std::get_if<int>(&field->value)) return std::max(*number, kUnknownByte);
  refuse("{} is a word and not a number; the report has it", name);
}

}  // namespace

extern "C" {

const char* vfdsim_error() { return latest_error.data(); }

vfdsim_chip* vfdsim_chip_open(const char* chip, const char* options) {
  return or_failure<vfdsim_chip*>(
      nullptr, [&] { return new vfdsim_chip(given(chip, "the chip's name"), options == nullptr ? "" : options); });
}

void vfdsim_chip_close(vfdsim_chip* chip) { delete chip; }

int vfdsim_chip_pin(vfdsim_chip* chip, const char* name) {
  return or_failure(-1, [&] { return hosted(chip).pin(given(name, "the pin's name")); });
}

const char* vfdsim_chip_pin_name(vfdsim_chip* chip, int pin) {
  return or_failure<const char*>(nullptr, [&] {
    hosted(chip).check_pin(pin);
    return chip->pin_names[pin].c_str();
  });
}

int vfdsim_chip_set(vfdsim_chip* chip, int64_t time_ps, int pin, char level) {
  return status_of([&] { hosted(chip).set(time_ps, pin, level_named(level)); });
}

int vfdsim_chip_sense(vfdsim_chip* chip, int64_t time_ps, int pin, char level) {
  return status_of([&] { hosted(chip).sense(time_ps, pin, level_named(level)); });
}

char vfdsim_chip_get(vfdsim_chip* chip, int64_t time_ps, int pin) {
  return or_failure('\0', [&] { return to_char(hosted(chip).get(time_ps, pin)); });
}

int vfdsim_chip_advance(vfdsim_chip* chip, int64_t time_ps, int64_t* next_ps) {
  return status_of([&] {
    const Time next = hosted(chip).advance(time_ps);
    if (next_ps != nullptr) *next_ps = next;
  });
}

int vfdsim_chip_spi(vfdsim_chip* chip, int64_t* time_ps, int64_t period_ps, int msb_first, const uint8_t* out,
                    uint8_t* in, size_t count) {
  return status_of(
      [&] { clock_spi_bytes(hosted(chip), *given(time_ps, "time_ps"), period_ps, msb_first != 0, out, in, count); });
}

int vfdsim_chip_press(vfdsim_chip* chip, int64_t time_ps, const char* key, int down) {
  return status_of([&] { hosted(chip).press(time_ps, given(key, "the key"), down != 0); });
}

const char* vfdsim_chip_text(vfdsim_chip* chip, int64_t time_ps) {
  return kept_in(chip, &vfdsim_chip::text, [&](HostedChip& one) { return one.text(time_ps); });
}

int vfdsim_chip_state(vfdsim_chip* chip, int64_t time_ps, const char* name, int index, int* value) {
  return status_of(
      [&] { *given(value, "value") = value_in(hosted(chip).state(time_ps), given(name, "the name"), index); });
}

const uint8_t* vfdsim_chip_png(vfdsim_chip* chip, int64_t time_ps, size_t* size) {
  return reinterpret_cast<const uint8_t*>(kept_in(chip, &vfdsim_chip::png, [&](HostedChip& one) {
    std::string png = render_png(one.display(time_ps));
    *given(size, "size") = png.size();
    return png;
  }));
}

const char* vfdsim_chip_report(vfdsim_chip* chip, int64_t time_ps) {
  return kept_in(chip, &vfdsim_chip::report, [&](HostedChip& one) { return format_json(one.report(time_ps)); });
}

const char* vfdsim_chip_summary(vfdsim_chip* chip, int64_t time_ps) {
  return kept_in(chip, &vfdsim_chip::summary, [&](HostedChip& one) { return format_text(one.report(time_ps), {}); });
}

int vfdsim_chip_listen(vfdsim_chip* chip) {
  return status_of([&] { hosted(chip).listen(); });
}

const vfdsim_event* vfdsim_chip_event(vfdsim_chip* chip) {
  return or_failure<const vfdsim_event*>(nullptr, [&]() -> const vfdsim_event* {
    std::optional<HostEvent> oldest = hosted(chip).take_event();
    if (!oldest) return nullptr;
    const HostEvent& event = chip->event = std::move(*oldest);
    chip->event_view = {event.kind,           event.from,         event.to,
                        event.rule.c_str(),   event.text.c_str(), event.written.data(),
                        event.written.size(), event.read.data(),  event.read.size()};
    return &chip->event_view;
  });
}

int vfdsim_chip_finish(vfdsim_chip* chip, int64_t time_ps) {
  return status_of([&] { hosted(chip).finish(time_ps); });
}

}  // extern "C"
}  // namespace vfdsim
