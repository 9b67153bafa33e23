#include "sim/mcu/avr/cpu/cpu.h"

#include <fmt/core.h>

#include <algorithm>

#include "sim/mcu/avr/cpu/compute.h"

namespace vfdsim::avr {

Cpu::Cpu(const CpuTraits& traits, const Firmware& firmware, IoSpace& io)
    : traits_(traits),
      io_(io),
      ram_size_(traits.ram_end + 1 - traits.ram_start),
      variables_end_(firmware.variables_end),
      pin_lookups_(firmware.pin_tables) {
  load_program(firmware);
}

void Cpu::load_program(const Firmware& firmware) {
  constexpr std::uint32_t kFarthestOverrun = 3;  // a skip over a long instruction in the last word
  constexpr std::uint16_t kBreak = 0x9598;
  constexpr std::uint16_t kUnassigned = 0x9599;
  flash_ = firmware.flash_words(traits_.flash_words);
  landings_.assign(traits_.flash_words, Landing::kOutside);
  code_.resize(traits_.flash_words + kFarthestOverrun);
  for (const Firmware::Block& block : firmware.flash) {
    for (std::size_t at = block.address; at < block.address + block.bytes.size(); ++at)
      landings_[at / 2] = Landing::kPlain;
  }
  for (const auto& [address, function] : firmware.functions) {
    if (address / 2 >= landings_.size() || landings_[address / 2] == Landing::kOutside) continue;
    landings_[address / 2] = function.name == "abort" ? Landing::kAbort : Landing::kFunction;
  }
  landings_[0] = Landing::kZero;
  for (std::uint32_t at = 0; at < traits_.flash_words; ++at) {
    if (landings_[at] == Landing::kOutside) continue;
    Instruction& in = code_[at] = decode(flash_, at, traits_);
    if (firmware.marks_left_out && flash_[at] == kBreak) in.op = Op::kLeftOut;
    if (firmware.marks_left_out && flash_[at] == kUnassigned) in = {.op = Op::kMadeUp};
    if (in.op == Op::kJump && in.k < landings_.size() && landings_[in.k] == Landing::kFunction &&
        firmware.function_at(2 * at) != firmware.function_at(2 * in.k)) {
      in.op = Op::kTailCall;
    } else if (const auto loop = CountedLoop::find(code_, at)) {
      in.op = Op::kCountedLoop;
      in.k = static_cast<std::uint32_t>(loops_.size());
      loops_.push_back(*loop);
    }
  }
}

void Cpu::set_breakpoint(std::uint32_t word, int times, std::function<void()> on_pass) {
  if (breakpoints_.try_emplace(word, Breakpoint{code_.at(word), times, std::move(on_pass)}).second)
    code_[word].op = Op::kBreakpoint;
}

void Cpu::pass_breakpoint() {
  const std::uint32_t word = at_;
  Breakpoint& breakpoint = breakpoints_.at(word);
  code_[word] = breakpoint.original;
  pc_ = word;
  cycle_ -= code_[word].cycles;
  breakpoint.on_pass();
  const Cycle limit = limit_;
  if (run(0) == Event::kNone) {
    limit_ = limit;
    follow_io();
  }
  if (--breakpoint.times > 0) code_[word].op = Op::kBreakpoint;
}

void Cpu::reset() {
  pc_ = at_ = 0;
  set_word(kStackPointer, traits_.ram_end);
  calls_.clear();
}

inline unsigned Cpu::post_increment(unsigned pointer) {
  const unsigned address = word(pointer);
  set_word(pointer, address + 1);
  return address;
}

inline unsigned Cpu::pre_decrement(unsigned pointer) {
  set_word(pointer, word(pointer) - 1);
  return word(pointer);
}

inline void Cpu::store(unsigned address, std::uint8_t value) {
  if (!is_ram(address)) return store_special(address, value);
  io_.bytes[address] = value;
}

std::uint8_t Cpu::load_special(unsigned address) {
  if (traits_.ram_end <= 0xFF) address &= 0xFF;  // such MCUs ignore a pointer's high byte
  if (address > traits_.ram_end) {
    fail(fmt::format("read from address 0x{:04X}, beyond the RAM's end at 0x{:04X}", address, traits_.ram_end));
    return 0;
  }
  if (address == kSreg || is_ram(address)) return io_.bytes[address];
  const std::uint8_t value = io_.read(address, cycle_ - 1);
  follow_io();
  return value;
}

void Cpu::store_special(unsigned address, std::uint8_t value) {
  if (traits_.ram_end <= 0xFF) address &= 0xFF;
  if (address > traits_.ram_end) {
    fail(fmt::format("wrote to address 0x{:04X}, beyond the RAM's end at 0x{:04X}", address, traits_.ram_end));
  } else if (address == kSreg) {
    set_sreg(value);
  } else if (is_ram(address)) {
    io_.bytes[address] = value;
  } else {
    io_.write(address, value, cycle_);
    cycle_ += io_.take_halt();
    follow_io();
  }
}

std::uint8_t Cpu::tested_bits() const {
  constexpr std::uint32_t kLookAhead = 4;
  const Instruction& read = code_[at_];
  if (read.op == Op::kSbic || read.op == Op::kSbis) return read.r;
  for (std::uint32_t at = pc_; at < std::min(pc_ + kLookAhead, traits_.flash_words); at += code_[at].words) {
    const Instruction& use = code_[at];
    if (use.op == Op::kAnd && use.r == read.d && use.d != read.d) return io_.bytes[use.d];
    if (use.d != read.d) continue;
    if (use.op == Op::kAnd && use.r != read.d) return io_.bytes[use.r];
    if (use.op == Op::kAndi) return static_cast<std::uint8_t>(use.k);
    return use.op == Op::kSbrc || use.op == Op::kSbrs || use.op == Op::kBst ? use.r : 0xFF;
  }
  return 0xFF;
}

void Cpu::write_bit(unsigned address, unsigned mask, bool on) {
  io_.advance(cycle_ - 1);
  const IoSpace::Masks& masks = io_.masks(address);
  const unsigned others = io_.bytes[address] & ~mask & (traits_.writes_single_bits ? ~masks.flags : 0xFF);
  store_special(address, static_cast<std::uint8_t>(others | (on ? mask : 0)));
}

void Cpu::set_sreg(unsigned value) {
  const bool enables = (value & ~io_.bytes[kSreg] & kInterruptsOn) != 0;
  io_.bytes[kSreg] = static_cast<std::uint8_t>(value);
  if (!enables) return;
  interrupts_on_at_ = cycle_;
  follow_io();
}

void Cpu::follow_io() {
  limit_ = std::min(limit_, io_.next_due());
  if (interrupts_are_on() && io_.pending_interrupt() != nullptr) limit_ = 0;
}

void Cpu::read_flash(const Instruction& in, bool is_extended) {
  const std::uint32_t address = word(kZ) | (is_extended ? io_.bytes[kRampz] << 16 : 0);
  if (pin_lookups_.is_beyond_tables(address, cycle_) && PinLookups::is_last_read(std::span(code_).subspan(pc_)))
    stop(Event::kMissingPin);
  set_word(kZ, address + in.k);
  if (is_extended) io_.bytes[kRampz] = static_cast<std::uint8_t>((address + in.k) >> 16);
  io_.bytes[in.d] = static_cast<std::uint8_t>(flash_[address / 2 & (traits_.flash_words - 1)] >> address % 2 * 8);
}

/// A stack that was put among the variables, as a task's is, may stay there.
inline void Cpu::push(std::uint8_t value) {
  const unsigned address = word(kStackPointer);
  if (address < traits_.ram_start) return fail("overflowed its stack, out of the RAM");
  if (address + 1 == variables_end_) {
    return fail(fmt::format("overflowed its stack, into the variables that end at 0x{:04X}", variables_end_));
  }
  store(address, value);
  set_word(kStackPointer, address - 1);
}

inline std::uint8_t Cpu::pop() {
  set_word(kStackPointer, word(kStackPointer) + 1);
  return load(word(kStackPointer));
}

void Cpu::push_pc() {
  for (int byte = 0; byte < traits_.pc_bytes; ++byte) push(static_cast<std::uint8_t>(pc_ >> 8 * byte));
}

inline void Cpu::jump(std::uint32_t target) {
  if (target >= traits_.flash_words || landings_[target] > Landing::kFunction) return land_badly(target);
  pc_ = target;
}

void Cpu::land_badly(std::uint32_t target) {
  if (target == 0) {
    pc_ = 0;
    stop(Event::kJumpToZero);
  } else if (target < traits_.flash_words && landings_[target] == Landing::kAbort) {
    fail("called abort()");
  } else {
    fail(fmt::format("went to 0x{:04X}, outside the program", 2 * target));
  }
}

void Cpu::call(std::uint32_t target) {
  push_pc();
  calls_.call({at_, word(kStackPointer)});
  jump(target);
}

void Cpu::tail_call(std::uint32_t target) {
  if (target < traits_.flash_words && landings_[target] == Landing::kFunction) {
    calls_.tail_call({at_, word(kStackPointer)});
  }
  jump(target);
}

void Cpu::return_from_call() {
  std::uint32_t target = 0;
  for (int byte = 0; byte < traits_.pc_bytes; ++byte) target = target << 8 | pop();
  calls_.unwind(word(kStackPointer));
  jump(target);
}

void Cpu::close_loop(const CountedLoop& loop) {
  if ((io_.bytes[kSreg] & kZero) != 0) return;
  pc_ = loop.start;
  ++cycle_;
  cycle_ += loop.skip(io_.bytes.data(), limit_ - cycle_);
}

void Cpu::stop(Event event) {
  if (event_ != Event::kFault) event_ = event;
  limit_ = 0;
}

void Cpu::fail(std::string how) {
  if (fault_.empty()) fault_ = std::move(how);
  stop(Event::kFault);
}

/// Four cycles, or five with a three-byte PC, and as many again to wake.
void Cpu::enter_interrupt(int vector, bool from_sleep) {
  cycle_ += (2 + traits_.pc_bytes) * (from_sleep ? 2 : 1);
  io_.bytes[kSreg] &= ~kInterruptsOn & 0xFF;
  push_pc();
  calls_.call({pc_, word(kStackPointer), true});
  jump(vector * traits_.vector_words);
}

[[gnu::always_inline]] inline void Cpu::execute(const Instruction& in) {
  const auto indirect = [&] { return word(kZ) | (in.k != 0 ? io_.bytes[kEind] << 16 : 0); };
  const unsigned sreg = io_.bytes[kSreg];
  const std::uint8_t value = io_.bytes[in.d];
  const auto set = [&](std::uint8_t loaded) { io_.bytes[in.d] = loaded; };
  const auto skip_if = [this](bool condition) {
    cycle_ += condition ? code_[pc_].words : 0;
    pc_ += condition ? code_[pc_].words : 0;
  };
  switch (in.op) {
    case Op::kLoad: return set(load(in.k));
    case Op::kLdd: return set(load((word(in.r) + in.k) & 0xFFFF));
    case Op::kLdIncrement: return set(load(post_increment(in.r)));
    case Op::kLdDecrement: return set(load(pre_decrement(in.r)));
    case Op::kPop: return set(pop());
    case Op::kStore: return store(in.k, value);
    case Op::kStd: return store((word(in.r) + in.k) & 0xFFFF, value);
    case Op::kStIncrement: return store(post_increment(in.r), value);
    case Op::kStDecrement: return store(pre_decrement(in.r), value);
    case Op::kPush: return push(value);
    case Op::kLpm: return read_flash(in, false);
    case Op::kElpm: return read_flash(in, true);
    case Op::kBset: return set_sreg(sreg | in.r);
    case Op::kSbi: return write_bit(in.k, in.r, true);
    case Op::kCbi: return write_bit(in.k, in.r, false);
    case Op::kSbic: return skip_if((load_special(in.k) & in.r) == 0);
    case Op::kSbis: return skip_if((load_special(in.k) & in.r) != 0);
    case Op::kJump: return jump(in.k);
    case Op::kTailCall: return tail_call(in.k);
    case Op::kIjmp: return tail_call(indirect());
    case Op::kCall: return call(in.k);
    case Op::kIcall: return call(indirect());
    case Op::kReserveStack: return push_pc();
    case Op::kRet: return return_from_call();
    case Op::kReti:
      return_from_call();
      interrupts_on_at_ = cycle_;
      return set_sreg(sreg | kInterruptsOn);
    case Op::kCountedLoop: return close_loop(loops_[in.k]);
    case Op::kJumpToItself:
      pc_ = at_;
      if (!interrupts_are_on()) stop(Event::kEndlessLoop);
      cycle_ += std::max<Cycle>(limit_ - cycle_, 0) / in.cycles * in.cycles;
      return;
    case Op::kLeftOut: ++left_out_; return;
    case Op::kMadeUp: return stop(Event::kMadeUp);
    case Op::kBreakpoint: return pass_breakpoint();
    case Op::kSleep: return stop(Event::kSleep);
    case Op::kWdr: return stop(Event::kWatchdogFed);
    case Op::kSpm: return;  // not simulated, as the write to SPMCSR before it has said
    case Op::kOutside: return land_badly(at_);
    default: return fail(fmt::format("met the bad opcode 0x{:04X}", flash_[at_]));
  }
}

Cpu::Event Cpu::run(Cycle limit) {
  limit_ = limit;
  event_ = Event::kNone;
  follow_io();
  // Any store of a byte might change a member, so the loop keeps its own copies of those that it needs most.
  std::uint8_t* const registers = io_.bytes.data();
  const Instruction* const code = code_.data();
  Progress now{code + pc_, cycle_};
  limit = limit_;
  do {
    const Instruction& in = *now.next++;
    now.cycle += in.cycles;
    if (compute(in, registers, code, now)) continue;
    at_ = static_cast<std::uint32_t>(&in - code);
    pc_ = at_ + in.words;
    cycle_ = now.cycle;
    execute(in);
    now = {code + pc_, cycle_};
    limit = limit_;
  } while (now.cycle < limit);
  pc_ = static_cast<std::uint32_t>(now.next - code);
  cycle_ = now.cycle;
  return event_;
}

}  // namespace vfdsim::avr
