#pragma once

#include <functional>
#include <map>
#include <string>
#include <vector>

#include "sim/mcu/avr/cpu/alu.h"
#include "sim/mcu/avr/cpu/call_stack.h"
#include "sim/mcu/avr/cpu/counted_loop.h"
#include "sim/mcu/avr/cpu/io_space.h"
#include "sim/mcu/avr/cpu/pin_lookups.h"
#include "sim/mcu/avr/program/firmware.h"

namespace vfdsim::avr {

/// Runs instructions. A load reads in its last cycle, and a store takes effect as its instruction ends.
class Cpu {
 public:
  /// What an instruction did that the rest of the MCU must act on.
  enum class Event { kNone, kSleep, kWatchdogFed, kEndlessLoop, kJumpToZero, kMissingPin, kMadeUp, kFault };

  /// The firmware must fit.
  Cpu(const CpuTraits& traits, const Firmware& firmware, IoSpace& io);

  /// Calls `on_pass` each of the first `times` that the instruction at `word` runs. It costs no cycle.
  void set_breakpoint(std::uint32_t word, int times, std::function<void()> on_pass);

  void reset();
  /// Runs at least one instruction, and on until `limit`, an event, a peripheral's waking or an interrupt.
  Event run(Cycle limit);
  /// Lets time pass with no instruction, or with ones that would change nothing.
  void idle_until(Cycle cycle) { cycle_ = cycle; }
  void enter_interrupt(int vector, bool from_sleep);
  bool interrupts_are_on() const { return (io_.bytes[kSreg] & kInterruptsOn) != 0; }
  /// One more instruction runs after SEI or RETI.
  bool takes_interrupts() const { return interrupts_are_on() && cycle_ != interrupts_on_at_; }

  Cycle now() const { return cycle_; }
  /// The word addresses of the next instruction, and of the latest that did more than compute.
  std::uint32_t next_address() const { return pc_; }
  std::uint32_t address() const { return at_; }
  std::uint16_t word_at(std::uint32_t address) const { return flash_[address % flash_.size()]; }
  /// The bits that the program looks at, of the byte that it is reading; all of them if that is not plain.
  std::uint8_t tested_bits() const;
  const CallStack& calls() const { return calls_; }
  /// The Arduino pin of the latest kMissingPin.
  std::uint32_t missing_pin() const { return pin_lookups_.pin(); }
  /// How often it has come to a place where code was left out.
  std::uint32_t left_out() const { return left_out_; }
  /// What the firmware did wrong, as "it ..." goes on; empty if nothing.
  const std::string& fault() const { return fault_; }

 private:
  static constexpr unsigned kRampz = 0x5B;
  static constexpr unsigned kEind = 0x5C;
  static constexpr unsigned kStackPointer = 0x5D;
  static constexpr unsigned kZ = 30;

  enum class Landing : std::uint8_t { kPlain, kFunction, kZero, kAbort, kOutside };

  struct Breakpoint {
    Instruction original;
    int times;
    std::function<void()> on_pass;
  };

  void pass_breakpoint();
  void load_program(const Firmware& firmware);
  void execute(const Instruction& in);

  unsigned word(unsigned address) const { return io_.bytes[address] | io_.bytes[address + 1] << 8; }
  void set_word(unsigned address, unsigned value) {
    io_.bytes[address] = static_cast<std::uint8_t>(value);
    io_.bytes[address + 1] = static_cast<std::uint8_t>(value >> 8);
  }
  /// These two move a pointer, and return the address to use.
  unsigned post_increment(unsigned pointer);
  unsigned pre_decrement(unsigned pointer);
  bool is_ram(unsigned address) const { return address - traits_.ram_start < ram_size_; }
  std::uint8_t load(unsigned address) { return is_ram(address) ? io_.bytes[address] : load_special(address); }
  void store(unsigned address, std::uint8_t value);
  std::uint8_t load_special(unsigned address);
  void store_special(unsigned address, std::uint8_t value);
  void write_bit(unsigned address, unsigned mask, bool on);
  void set_sreg(unsigned value);
  void follow_io();
  void read_flash(const Instruction& in, bool is_extended);

  void push(std::uint8_t value);
  std::uint8_t pop();
  void push_pc();
  void call(std::uint32_t target);
  void tail_call(std::uint32_t target);
  void return_from_call();
  void jump(std::uint32_t target);
  void land_badly(std::uint32_t target);
  void close_loop(const CountedLoop& loop);
  void stop(Event event);
  void fail(std::string how);

  CpuTraits traits_;
  IoSpace& io_;
  unsigned ram_size_;
  unsigned variables_end_;
  PinLookups pin_lookups_;
  std::vector<std::uint16_t> flash_;
  std::vector<Instruction> code_;  // by word address, as is the next
  std::vector<Landing> landings_;
  std::vector<CountedLoop> loops_;
  std::map<std::uint32_t, Breakpoint> breakpoints_;

  std::uint32_t pc_ = 0;
  std::uint32_t at_ = 0;
  Cycle cycle_ = 0;  // while an instruction runs, its end
  Cycle limit_ = 0;
  Cycle interrupts_on_at_ = -1;
  Event event_ = Event::kNone;
  std::uint32_t left_out_ = 0;
  CallStack calls_;
  std::string fault_;
};

}  // namespace vfdsim::avr
