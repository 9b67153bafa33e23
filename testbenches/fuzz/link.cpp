// What a program sends over its link, acted out on a board with no chip.
#include "sim/base/error.h"
#include "sim/check/checker.h"
#include "sim/mcu/host/linked_mcu.h"
#include "sim/mcu/host/program/python_program.h"
#include "testbenches/firmware/wires/bare_board.h"
#include "testbenches/fuzz/exercise.h"

namespace vfdsim {
namespace {

/// It gives a few bytes at a time, so that messages arrive in pieces.
class RecordedLink final : public host::Link {
 public:
  explicit RecordedLink(std::string_view bytes) : bytes_(bytes) {}

  std::string take_stray_output() override { return ""; }

 private:
  std::size_t read_some(std::span<char> bytes) override {
    constexpr std::size_t kPiece = 37;
    const std::size_t count = bytes_.copy(bytes.data(), std::min(bytes.size(), kPiece));
    bytes_.remove_prefix(count);
    return count;
  }
  void send(std::string_view /*bytes*/) override {}
  std::string explain_silence() override { return "the input ended"; }

  std::string_view bytes_;
};

/// It holds the MCU to its promises: pins that exist, and times that never fall.
class StrictBoard final : public BareBoard {
 public:
  explicit StrictBoard(std::size_t pins) : BareBoard({.serial_in = "input"}, pins), pins_(pins) {}

  void drive(Time time, std::span<const PinDrive> changes, const Cause& /*cause*/) override {
    const auto exists = [&](const PinDrive& change) { return static_cast<std::size_t>(change.pin) < pins_; };
    if (time < latest_ || !std::ranges::all_of(changes, exists)) std::abort();
    latest_ = time;
  }
  std::optional<bool> level_before(int pin, Time /*time*/, Reading /*reading*/, Site /*site*/) override {
    return pin % 2 == 0;
  }
  bool carries_answer(int /*pin*/) const override { return false; }
  void raise(const Rule& /*rule*/, Time /*time*/, const std::string& /*message*/, Site /*site*/) override {}

 private:
  std::size_t pins_;
  Time latest_ = 0;
};

}  // namespace

void fuzz::run_one(std::string_view input) try {
  static host::PythonProgram program({.pinout = host::make_python_pinout("")}, {}, {});
  StrictBoard board(program.pinout().names.size());
  host::LinkedMcu mcu(program, std::make_unique<RecordedLink>(input), board);
  mcu.run_until(kForever);
} catch (const InputError&) {
  return;
}

}  // namespace vfdsim
