/* What the parts of the link share. They are compiled as one file. */
#pragma once
#define _GNU_SOURCE

#include "vfdsim_link.h"

/* The compiler has every block of code call this. Ours are not to be counted. */
void __sanitizer_cov_trace_pc(void) __asm__("vfdsim_uncounted_block");

#define WEAK __attribute__((weak))
#define NORETURN __attribute__((noreturn))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

enum { DEEPEST_STACK = 24 };
#ifdef ESP8266
#define TASKS_PREEMPT false /* a Ticker runs only where the sketch yields */
#else
#define TASKS_PREEMPT true
#endif

extern const char __executable_start, etext;

/* link.c */
static void post(struct vfdsim_message message, const void* head, size_t head_size, const void* tail, size_t tail_size);
static int64_t ask_from(uint32_t site, int operation, int pin, int64_t value, bool joined);
static uint32_t site_at(const uint64_t* addresses, int count);
static int64_t latest_now; /* the time is no later than this */
/* endings.c */
static NORETURN void end_at(uint32_t site, const char* rule, const char* cause, const char* advice);
static NORETURN void loop_for_good(uint32_t site);
static bool only_jumps_back(const unsigned char* code, int before);
/* tasks.c */
static void announce_runner(void);
/* timers.c */
static int64_t next_interrupt(void);
static void run_due_interrupts(bool is_waiting);
static int critical_depth;
/* loops.c */
static void end_stretch(void);
static void visit(const void* code, uint8_t times_told);
static void check_at_next_block(void);
static uint64_t blocks_run(void);
/* registers.c */
static bool trap_register(void* address, const uint64_t* stack, int depth, void* context);
static bool end_register_write(void* context);
static uint32_t site_of_access; /* set while a register's access is handled; interrupts wait meanwhile */
static bool is_register(const void* address);
static void (*after_each_block)(void); /* if set, it is called at each basic block of the program */
