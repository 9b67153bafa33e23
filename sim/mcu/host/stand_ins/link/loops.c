/* The time of loops that make no call. GCC's -fsanitize-coverage=trace-pc has each basic block call count_block. */
#include "vfdsim_runtime.h"

enum {
  BLOCK_SLOTS = 1 << 12,
  FEWEST_TURNS = 2,         /* a function that is called twice is no loop */
  MOST_CYCLES_A_BLOCK = 24, /* unoptimised, from slow flash */
  FEWEST_BLOCKS_UNCHECKED = 8,
  MOST_BLOCKS_UNCHECKED = 1 << 16,
  BLOCKS_OF_A_STALL = 1 << 28,
  MOST_CODE_BYTES = 1 << 24,
  LONGEST_CALL_BYTES = 5
};

#if defined(ESP8266)
static uint32_t slowest_cpu = 80 * VFDSIM_MHZ, fastest_cpu = 160 * VFDSIM_MHZ;
#elif defined(ESP_PLATFORM)
static uint32_t slowest_cpu = 80 * VFDSIM_MHZ, fastest_cpu = 240 * VFDSIM_MHZ;
#elif defined(ARDUINO_ARCH_RP2040)
static uint32_t slowest_cpu = 50 * VFDSIM_MHZ, fastest_cpu = 300 * VFDSIM_MHZ;
#else
static uint32_t slowest_cpu = 8 * VFDSIM_MHZ, fastest_cpu = 550 * VFDSIM_MHZ;
#endif

struct loop_count {
  uint64_t turns;   /* how often the busiest block has come round */
  uint64_t repeats; /* and all blocks */
  uint64_t nops;
};

uint64_t vfdsim_nops;

/* A stretch is what the program does between two of its messages. */
static uint64_t stretch = 1;
static struct loop_count counted, reported;
static uintptr_t busiest_block;
static volatile uint64_t all_blocks;
static uint64_t next_check;

void vfdsim_set_cpu_range(uint32_t slowest_hertz, uint32_t fastest_hertz) {
  vfdsim_settle();
  slowest_cpu = slowest_hertz;
  fastest_cpu = fastest_hertz;
}

static uint64_t blocks_run(void) { return all_blocks; }
static void check_at_next_block(void) { next_check = 0; }

static void report_loop(void) {
  counted.nops = vfdsim_nops;
  if (counted.turns < FEWEST_TURNS && counted.nops == 0) return;
  const uint64_t turns = counted.turns - reported.turns, nops = counted.nops - reported.nops;
  const uint64_t most_cycles = (counted.repeats - reported.repeats) * MOST_CYCLES_A_BLOCK + 2 * nops;
  const struct vfdsim_loop loop = {vfdsim_span(turns > nops ? turns : nops, VFDSIM_SECOND / fastest_cpu),
                                   vfdsim_span(most_cycles, VFDSIM_SECOND / slowest_cpu), nops > 0};
  reported = counted;
  const uint64_t address = busiest_block;
  say_from(site_at(&address, 1), VFDSIM_LOOP, &loop, sizeof loop);
  let_pass_at_most(loop.least);
}

static void end_stretch(void) {
  report_loop();
  ++stretch;
  counted = reported = (struct loop_count){0};
  vfdsim_nops = 0;
  if (next_interrupt() != VFDSIM_FOREVER && next_check != 0) next_check = all_blocks + FEWEST_BLOCKS_UNCHECKED;
}

static NORETURN void end_endless_loop(void) {
  const bool is_one_block = counted.turns == counted.repeats;
  const bool is_empty = is_one_block && (vfdsim_nops >= counted.turns ||
                                         only_jumps_back((const unsigned char*)busiest_block, LONGEST_CALL_BYTES));
  counted = reported = (struct loop_count){0};
  vfdsim_nops = 0;
  if (is_empty) loop_for_good(vfdsim_site());
  end_at(vfdsim_site(), "firmware-stalled", "it looped 100 million times or more without a call, and was ended", "");
}

/* The loop may be waiting for an interrupt or another task, so those get their turn at the right time. */
static void check_loop(void) {
  next_check = all_blocks + MOST_BLOCKS_UNCHECKED;
  if (site_of_access != 0) return;
  if (open_access.block) vfdsim_settle();
  if (counted.repeats >= BLOCKS_OF_A_STALL) end_endless_loop();
  const bool takes_turns = vfdsim_has_other_tasks() && counted.repeats >= MOST_BLOCKS_UNCHECKED / 2 &&
                           !vfdsim_is_in_interrupt() && !vfdsim_interrupts_are_masked();
  if (!takes_turns && next_interrupt() == VFDSIM_FOREVER) return;

  is_settling = true; /* these messages are not the program's, and the stretch goes on */
  if (vfdsim_pending) vfdsim_pending();
  report_loop();
  if (latest_now >= next_interrupt() || takes_turns) vfdsim_now();
  is_settling = false;
  run_due_interrupts(true);
  if (takes_turns && is_another_task_due(latest_now)) pass_turn(latest_now);

  const int64_t time_left = next_interrupt() - latest_now;
  const int64_t cycles = time_left / (VFDSIM_SECOND / fastest_cpu);
  next_check = all_blocks + (cycles < FEWEST_BLOCKS_UNCHECKED ? FEWEST_BLOCKS_UNCHECKED
                             : cycles < MOST_BLOCKS_UNCHECKED ? cycles
                                                              : MOST_BLOCKS_UNCHECKED);
}

#define UNCOUNTED __attribute__((no_sanitize_coverage, optimize("O2", "no-omit-frame-pointer")))

UNCOUNTED void vfdsim_uncounted_block(void) {}

/* A marker is the return address of a call. It is not posted, since that would end the stretch. */
UNCOUNTED static void visit(const void* code, uint8_t times_told) {
  static uint8_t visits[MOST_CODE_BYTES / 4];
  const uintptr_t offset = (uintptr_t)((const char*)code - &__executable_start);
  if (offset >= MOST_CODE_BYTES || visits[offset / 4] >= times_told || is_sending) return;
  ++visits[offset / 4];
  is_sending = true;
  put(&(struct vfdsim_message){.operation = VFDSIM_VISIT, .value = (intptr_t)code}, sizeof(struct vfdsim_message));
  is_sending = false;
}

UNCOUNTED void count_block(void) __asm__("__sanitizer_cov_trace_pc");
void count_block(void) {
  static struct {
    uintptr_t block;
    uint64_t stretch, turns;
  } seen[BLOCK_SLOTS];
  const uintptr_t block = (uintptr_t)__builtin_return_address(0);
  __typeof__(*seen)* const slot = &seen[block / 4 % BLOCK_SLOTS];
  visit((const void*)block, 2);
  visit(__builtin_return_address(1), 1);
  if (slot->block != block || slot->stretch != stretch) {
    slot->block = block;
    slot->stretch = stretch;
    slot->turns = 0;
  } else {
    ++counted.repeats;
    if (++slot->turns > counted.turns) {
      counted.turns = slot->turns;
      busiest_block = block;
    }
  }
  if (after_each_block) after_each_block();
  if (++all_blocks >= next_check) check_loop();
}
