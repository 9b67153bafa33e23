/* The link from a C or C++ program to vfdsim. Every stand-in is a thin layer over these calls. */
#ifndef VFDSIM_LINK_H
#define VFDSIM_LINK_H

#include <stdbool.h>
#include <stddef.h>

#include "vfdsim_messages.h"

__BEGIN_DECLS

#define VFDSIM_US INT64_C(1000000)
#define VFDSIM_MS (1000 * VFDSIM_US)
#define VFDSIM_SECOND (1000 * VFDSIM_MS)
#define VFDSIM_FOREVER INT64_MAX
#define VFDSIM_MHZ 1000000

/* Messages: link.c */

/* Returns the number that stands for the call stack at this moment. */
uint32_t vfdsim_site(void);
void vfdsim_send_from(uint32_t site, int operation, int pin, int64_t value, bool joined);
/* Interrupts that have become due run after these two. */
void vfdsim_send(int operation, int pin, int64_t value);
int64_t vfdsim_ask(int operation, int pin, int64_t value);
bool vfdsim_read(int pin, bool joined);
void vfdsim_say(int operation, const void* bytes, size_t size);
/* `received` may be null, or the same as `sent`. */
void vfdsim_transfer(struct vfdsim_spi spi, const void* sent, void* received);
/* Returns at once, with the time at which the transfer will end. */
int64_t vfdsim_start_transfer(struct vfdsim_spi spi, const void* sent);
void vfdsim_fetch_received(int clock_pin, void* received, size_t size);
/* Says in a sentence what is assumed of a vfdsim_unknown, and how the user can settle it. */
void vfdsim_explain(int unknown, const char* assumption);
/* Code was left out here, so that any time may have passed. */
void vfdsim_left_out(void);
/* Called before each message, to send what has been written to a port's registers. */
extern void (*vfdsim_pending)(void);
/* Sends that write, and the time of any loop since the last message. */
void vfdsim_settle(void);
extern int64_t vfdsim_input_taken; /* how many bytes of --serial-in the program has read */

/* Findings and endings: endings.c */

/* `operation` is VFDSIM_RAISE, VFDSIM_WARN or VFDSIM_AT_END. An empty remedy stands for the rule's own. */
void vfdsim_report(int operation, const char* rule, const char* remedy, const char* format, ...);
/* These two raise a doubt at the user's line: vfdsim lacks something, or the board would do otherwise. */
#define vfdsim_lacks(...) vfdsim_report(VFDSIM_RAISE, "unsimulated", "", __VA_ARGS__)
#define vfdsim_differs(remedy, ...) vfdsim_report(VFDSIM_RAISE, "platform-differs", remedy, __VA_ARGS__)
void vfdsim_stop(const char* why) __attribute__((noreturn));
void vfdsim_restart(void) __attribute__((noreturn));
void vfdsim_crash(const char* cause, const char* advice) __attribute__((noreturn));

/* Time, and tasks that take turns in it: tasks.c */

struct vfdsim_task;
struct vfdsim_task* vfdsim_start_task(void (*run)(void*), void* argument);
struct vfdsim_task* vfdsim_current_task(void);
void vfdsim_end_task(struct vfdsim_task* task);
void vfdsim_suspend_task(struct vfdsim_task* task, bool is_suspended);
bool vfdsim_has_other_tasks(void);
/* `count` times `unit` picoseconds, or VFDSIM_FOREVER if that is too long to tell. */
int64_t vfdsim_span(uint64_t count, int64_t unit);
/* A busy wait, in which no other task runs. */
void vfdsim_delay(int64_t picoseconds);
void vfdsim_sleep(int64_t picoseconds);
/* Until a clock has ticked `count` times. Its first tick is already under way. */
void vfdsim_sleep_ticks(uint64_t count, int64_t tick);
/* Sleeps until the time is up or vfdsim_wake_waiters is called. */
void vfdsim_wait(int64_t picoseconds);
void vfdsim_wake_waiters(void);
/* One turn of a loop that may be waiting for something. */
void vfdsim_yield(void);
int64_t vfdsim_now(void);
/* Reads a clock that counts in steps of `tick` picoseconds. */
int64_t vfdsim_ticks(int64_t tick);
/* A bit that stands for a new lock. */
uint64_t vfdsim_new_lock(void);
void vfdsim_take_lock(uint64_t lock);
void vfdsim_give_lock(uint64_t lock);

/* Timers and interrupts: timers.c */

/* Where a timer's callback runs. Callbacks that share a task cannot cut into each other. */
enum vfdsim_context { VFDSIM_IN_SYSTEM_TASK, VFDSIM_IN_INTERRUPT, VFDSIM_IN_TIMER_TASK, VFDSIM_CONTEXTS };
struct vfdsim_timer {
  void (*run)(void*);
  void* argument;
  enum vfdsim_context context;
  bool is_armed;
  int64_t due, period;
  struct vfdsim_timer* next;
};
/* With a period of 0 it runs once. */
void vfdsim_start_timer(struct vfdsim_timer* timer, int64_t after, int64_t period);
void vfdsim_stop_timer(struct vfdsim_timer* timer);
void vfdsim_mask_interrupts(bool is_masked);
bool vfdsim_interrupts_are_masked(void);
/* Critical sections nest. */
void vfdsim_enter_critical(void);
void vfdsim_exit_critical(void);
bool vfdsim_is_in_interrupt(void);
bool vfdsim_is_in_system_task(void);
/* Raises a doubt if the tick's interrupt, which `call` waits for, cannot come now. */
void vfdsim_check_may_sleep(const char* call);
/* Reads milliseconds that an interrupt counts, and raises a doubt if they are polled while it cannot come. */
uint32_t vfdsim_counted_millis(const char* call);
/* In a handler: whether the program was waiting for something, and not just letting time pass. */
bool vfdsim_interrupted_a_wait(void);
/* Calls `handler` after each change that --input makes: a rise if `edges` has 1, a fall if it has 2. Null ends that. */
void vfdsim_watch_pin(int pin, int edges, void (*handler)(void*), void* argument);

/* Loops: loops.c */

extern uint64_t vfdsim_nops;
#define VFDSIM_NOP() ((void)++vfdsim_nops)
void vfdsim_set_cpu_range(uint32_t slowest_hertz, uint32_t fastest_hertz);

/* Registers: registers.c */

/* A block of registers lies on a page of its own, so that each access can be trapped. */
#define VFDSIM_REGISTERS struct __attribute__((aligned(1 << 16)))
/* `prepare` fills in what is about to be read; `written` acts on a write. Each gets the register's offset. */
void vfdsim_watch_registers(void* block, void (*prepare)(void* block, size_t offset),
                            void (*written)(void* block, size_t offset));
/* Ends an access, so that the next is seen even within the same statement. */
void vfdsim_close_registers(void);

__END_DECLS

#endif
