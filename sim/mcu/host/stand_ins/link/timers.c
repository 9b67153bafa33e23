/* Timers and interrupts. A handler runs between two calls or within a wait, at its own time. */
#include "vfdsim_runtime.h"

enum { WATCHED_PINS = 256, RISE = 1, FALL = 2 };

static struct vfdsim_timer* armed[VFDSIM_CONTEXTS]; /* each list is in the order of their times */
static struct vfdsim_task* timer_tasks[VFDSIM_CONTEXTS];
static bool are_masked, is_in_interrupt, has_interrupted_a_wait;
static int reads_without_ticks; /* of vfdsim_counted_millis, since interrupts last could come */

bool vfdsim_is_in_interrupt(void) { return is_in_interrupt; }
bool vfdsim_is_in_system_task(void) { return current == timer_tasks[VFDSIM_IN_SYSTEM_TASK]; }
bool vfdsim_interrupted_a_wait(void) { return has_interrupted_a_wait; }
bool vfdsim_interrupts_are_masked(void) { return are_masked || critical_depth > 0; }

static int64_t next_interrupt(void) {
  const bool may_run = armed[VFDSIM_IN_INTERRUPT] && !is_in_interrupt && !vfdsim_interrupts_are_masked();
  return may_run ? armed[VFDSIM_IN_INTERRUPT]->due : VFDSIM_FOREVER;
}

static void disarm(struct vfdsim_timer* timer) {
  struct vfdsim_timer** place = &armed[timer->context];
  while (*place && *place != timer) place = &(*place)->next;
  if (*place) *place = timer->next;
  timer->is_armed = false;
}

static void arm(struct vfdsim_timer* timer, int64_t due) {
  timer->due = due;
  timer->is_armed = true;
  struct vfdsim_timer** place = &armed[timer->context];
  while (*place && (*place)->due <= due) place = &(*place)->next;
  timer->next = *place;
  *place = timer;
}

static void announce_alarm(void) {
  if (armed[VFDSIM_IN_INTERRUPT]) vfdsim_send_from(0, VFDSIM_ALARM, 0, armed[VFDSIM_IN_INTERRUPT]->due, false);
}

/* An interrupt that has missed several periods runs only once for them. */
static void fire(struct vfdsim_timer* timer, int64_t now) {
  disarm(timer);
  const int64_t missed = is_in_interrupt && timer->period > 0 ? (now - timer->due) / timer->period : 0;
  if (timer->period > 0) arm(timer, timer->due + (missed + 1) * timer->period);
  if (timer->run) timer->run(timer->argument);
}

static void run_due_interrupts(bool is_waiting) {
  if (is_settling || site_of_access != 0) return;
  while (next_interrupt() != VFDSIM_FOREVER && latest_now >= next_interrupt() && vfdsim_now() >= next_interrupt()) {
    is_in_interrupt = true;
    has_interrupted_a_wait = is_waiting;
    reads_without_ticks = 0;
    fire(armed[VFDSIM_IN_INTERRUPT], latest_now);
    announce_alarm();
    vfdsim_settle();
    is_in_interrupt = false;
  }
}

static void run_timer_task(void* list) {
  for (;;) {
    const int64_t now = vfdsim_now();
    struct vfdsim_timer* const timer = *(struct vfdsim_timer**)list;
    if (timer && timer->due <= now) {
      fire(timer, now);
      vfdsim_sleep(1); /* a callback that outlasts its period must not starve the others */
    } else {
      vfdsim_wait(timer ? timer->due - now : VFDSIM_FOREVER);
    }
  }
}

void vfdsim_start_timer(struct vfdsim_timer* timer, int64_t after, int64_t period) {
  disarm(timer);
  if (after == VFDSIM_FOREVER) return;
  timer->period = period == VFDSIM_FOREVER ? 0 : period;
  arm(timer, vfdsim_now() + after);
  announce_alarm();
  struct vfdsim_task** const task = &timer_tasks[timer->context];
  if (timer->context != VFDSIM_IN_INTERRUPT && !*task)
    *task = vfdsim_start_task(run_timer_task, &armed[timer->context]);
  if (*task && (*task)->is_waiting) (*task)->wakes = 0;
  check_at_next_block();
}

void vfdsim_stop_timer(struct vfdsim_timer* timer) { disarm(timer); }

void vfdsim_mask_interrupts(bool is_masked) {
  vfdsim_settle();
  are_masked = is_masked;
  reads_without_ticks = 0;
  run_due_interrupts(false);
}

void vfdsim_enter_critical(void) {
  vfdsim_settle();
  ++critical_depth;
  reads_without_ticks = 0;
}

void vfdsim_exit_critical(void) {
  vfdsim_settle();
  if (critical_depth > 0) --critical_depth;
  run_due_interrupts(false);
}

void vfdsim_check_may_sleep(const char* call) {
  if (!is_in_interrupt && !vfdsim_interrupts_are_masked()) return;
  vfdsim_differs("wait by a busy loop there, or move the wait out", "%s waits %s, where the board may hang or crash",
                 call, is_in_interrupt ? "in an interrupt's handler" : "with interrupts off");
}

uint32_t vfdsim_counted_millis(const char* call) {
  static int64_t frozen;
  const int reads_of_a_poll = 3; /* fewer are only time stamps */
  if (!is_in_interrupt && !vfdsim_interrupts_are_masked()) return (uint32_t)vfdsim_ticks(VFDSIM_MS);
  if (++reads_without_ticks < reads_of_a_poll) return (uint32_t)(frozen = vfdsim_now() / VFDSIM_MS);
  const int64_t ticks = vfdsim_ticks(VFDSIM_MS);
  if (ticks != frozen) vfdsim_check_may_sleep(call);
  return (uint32_t)(frozen = ticks);
}

static struct {
  void (*handler)(void*);
  void* argument;
  int edges;
  bool level;
} watches[WATCHED_PINS];

static void on_input_change(void* timer);

static void await_input_change(void) {
  static struct vfdsim_timer timer = {on_input_change, .context = VFDSIM_IN_INTERRUPT};
  const int64_t next = ask_from(0, VFDSIM_NEXT_INPUT, 0, 0, false);
  if (next >= 0) vfdsim_start_timer(&timer, next + 1 - vfdsim_now(), 0);
}

static void on_input_change(void* unused) {
  await_input_change();
  for (int pin = 0; pin < WATCHED_PINS; ++pin) {
    if (!watches[pin].handler || vfdsim_ask(VFDSIM_PEEK, pin, 1) == watches[pin].level) continue;
    watches[pin].level = !watches[pin].level;
    if (watches[pin].edges & (watches[pin].level ? RISE : FALL)) watches[pin].handler(watches[pin].argument);
  }
}

void vfdsim_watch_pin(int pin, int edges, void (*handler)(void*), void* argument) {
  if (pin < 0 || pin >= WATCHED_PINS) return;
  watches[pin].level = vfdsim_ask(handler ? VFDSIM_WATCH : VFDSIM_PEEK, pin, 1);
  watches[pin].handler = handler;
  watches[pin].argument = argument;
  watches[pin].edges = edges;
  await_input_change();
}
