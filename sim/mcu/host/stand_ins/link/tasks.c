/* Simulated time, and tasks that take turns in it. */
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "vfdsim_runtime.h"

enum { TASK_STACK_BYTES = 1 << 20 };

struct vfdsim_task {
  ucontext_t context;
  struct vfdsim_task* next; /* in a ring */
  void (*run)(void*);
  void* argument;
  int64_t wakes;
  int64_t tick; /* if it wakes at a clock's tick, that tick's length; or else 0 */
  uint64_t locks;
  int number;
  bool is_waiting, is_suspended;
};

static struct vfdsim_task first_task = {.next = &first_task};
static struct vfdsim_task* current = &first_task;
static int64_t last_turn; /* when the turn was last passed */

struct vfdsim_task* vfdsim_current_task(void) {
  return current;
}
bool vfdsim_has_other_tasks(void) { return current->next != current; }
int64_t vfdsim_now(void) { return ask_from(0, VFDSIM_CLOCK, 0, 0, false); }
int64_t vfdsim_ticks(int64_t tick) { return vfdsim_ask(VFDSIM_CLOCK, 0, tick) / tick; }

int64_t vfdsim_span(uint64_t count, int64_t unit) {
  return count > (uint64_t)(VFDSIM_FOREVER / 2 / unit) ? VFDSIM_FOREVER : (int64_t)count * unit;
}

static void let_pass(int64_t picoseconds) { vfdsim_send_from(vfdsim_site(), VFDSIM_DELAY, 0, picoseconds, false); }

void vfdsim_delay(int64_t picoseconds) {
  vfdsim_settle();
  if (picoseconds <= 0 || next_interrupt() == VFDSIM_FOREVER || picoseconds < next_interrupt() - latest_now)
    return vfdsim_send(VFDSIM_DELAY, 0, picoseconds);
  int64_t now = vfdsim_now();
  const int64_t end = picoseconds > VFDSIM_FOREVER - now ? VFDSIM_FOREVER : now + picoseconds;
  for (; now < end; now = vfdsim_now()) {
    const int64_t stop = next_interrupt() < end ? next_interrupt() : end;
    if (stop > now) let_pass(stop - now);
    run_due_interrupts(false);
  }
}

static int64_t wake_of(const struct vfdsim_task* task) { return task->is_suspended ? VFDSIM_FOREVER : task->wakes; }

/* The task that is due first; of equals, the next in the ring. */
static struct vfdsim_task* next_due(int64_t now) {
  struct vfdsim_task* chosen = current->next;
  for (struct vfdsim_task* task = chosen->next; task != current->next; task = task->next) {
    if (wake_of(task) < wake_of(chosen) && wake_of(chosen) > now) chosen = task;
  }
  return chosen;
}

static bool is_another_task_due(int64_t now) {
  current->wakes = now;
  return TASKS_PREEMPT && next_due(now) != current;
}

static void pass_turn(int64_t now) {
  while (next_interrupt() != VFDSIM_FOREVER && next_interrupt() <= wake_of(next_due(now))) {
    if (next_interrupt() > now) let_pass(next_interrupt() - now);
    run_due_interrupts(current->is_waiting);
    now = vfdsim_now();
  }
  struct vfdsim_task *const previous = current, *const next = next_due(now);
  if (wake_of(next) == VFDSIM_FOREVER) vfdsim_stop("every task has ended, or waits for good");
  if (next->wakes > now && next->tick > 0) vfdsim_send_from(0, VFDSIM_TICK, 0, next->tick, false);
  if (next->wakes > now) let_pass(next->wakes - now);
  last_turn = next->wakes > now ? next->wakes : now;
  current = next;
  if (next != previous) swapcontext(&previous->context, &next->context);
}

/* Lets time pass as a polling loop does, but only until another task or an interrupt is due. */
static void idle_among_tasks(void) {
  int64_t due = next_interrupt();
  for (const struct vfdsim_task* task = current->next; task != current; task = task->next) {
    if (wake_of(task) > last_turn && wake_of(task) < due) due = wake_of(task);
  }
  vfdsim_send_from(0, VFDSIM_ALARM, 0, due, false);
  vfdsim_send(VFDSIM_IDLE, 0, 0);
  vfdsim_send_from(0, VFDSIM_ALARM, 0, next_interrupt(), false);
}

void vfdsim_sleep(int64_t picoseconds) {
  const bool is_alone = !vfdsim_has_other_tasks() && !current->is_waiting && current->tick == 0;
  if ((is_alone && picoseconds != VFDSIM_FOREVER) || vfdsim_is_in_interrupt()) return vfdsim_delay(picoseconds);
  if (picoseconds <= 0) idle_among_tasks();
  const int64_t now = vfdsim_now();
  current->wakes = picoseconds > VFDSIM_FOREVER - now ? VFDSIM_FOREVER : now + picoseconds;
  pass_turn(now);
}

void vfdsim_sleep_ticks(uint64_t count, int64_t tick) {
  const int64_t span = vfdsim_span(count, tick);
  if (span == 0 || span == VFDSIM_FOREVER || vfdsim_is_in_interrupt()) return vfdsim_sleep(span);
  current->tick = tick;
  vfdsim_sleep(span - vfdsim_now() % tick);
  current->tick = 0;
}

void vfdsim_yield(void) {
  if (vfdsim_has_other_tasks() && !vfdsim_is_in_interrupt()) return vfdsim_sleep(0);
  vfdsim_send(VFDSIM_IDLE, 0, 0);
}

void vfdsim_wait(int64_t picoseconds) {
  current->is_waiting = true;
  vfdsim_sleep(picoseconds);
  current->is_waiting = false;
}

void vfdsim_wake_waiters(void) {
  struct vfdsim_task* task = current->next;
  do {
    if (task->is_waiting) task->wakes = 0;
    task = task->next;
  } while (task != current->next);
}

static void run_task(void) {
  current->run(current->argument);
  vfdsim_end_task(current);
}

struct vfdsim_task* vfdsim_start_task(void (*run)(void*), void* argument) {
  static int started;
  struct vfdsim_task* const task = calloc(1, sizeof *task);
  char* const stack = mmap(NULL, TASK_STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (!task || stack == MAP_FAILED) vfdsim_crash("there is no memory for another task", "start fewer");
  mprotect(stack, (size_t)getpagesize(), PROT_NONE);
  getcontext(&task->context);
  task->context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = TASK_STACK_BYTES};
  makecontext(&task->context, run_task, 0);
  task->run = run;
  task->argument = argument;
  task->number = ++started;
  struct vfdsim_task* last = current->next;
  while (last->next != current && last->next != current->next) last = last->next;
  task->next = last->next;
  last->next = task;
  return task;
}

void vfdsim_end_task(struct vfdsim_task* task) {
  const bool is_last = !vfdsim_has_other_tasks();
  if (task == current && is_last && next_interrupt() == VFDSIM_FOREVER) vfdsim_stop("the program ended");
  if (task == current && is_last) vfdsim_sleep(VFDSIM_FOREVER);
  struct vfdsim_task* before = current;
  while (before->next != task && before->next != current) before = before->next;
  if (before->next != task) return; /* it has ended already */
  before->next = task->next;
  if (task == current) pass_turn(vfdsim_now());
}

void vfdsim_suspend_task(struct vfdsim_task* task, bool is_suspended) {
  task->is_suspended = is_suspended;
  if (task == current && is_suspended && !vfdsim_is_in_interrupt()) pass_turn(vfdsim_now());
}

uint64_t vfdsim_new_lock(void) {
  static unsigned made;
  return UINT64_C(1) << made++ % VFDSIM_LOCK_BITS;
}

void vfdsim_take_lock(uint64_t lock) {
  vfdsim_settle();
  current->locks |= lock;
}

/* Any task may give a semaphore, and not only the one that took it. */
void vfdsim_give_lock(uint64_t lock) {
  vfdsim_settle();
  struct vfdsim_task* task = current->next;
  do {
    task->locks &= ~lock;
    task = task->next;
  } while (task != current->next);
}

static void announce_runner(void) {
  static const struct vfdsim_task* told_task = &first_task;
  static bool told_interrupt;
  static uint64_t told_locks;
  const bool is_interrupt = vfdsim_is_in_interrupt();
  const uint64_t critical = vfdsim_interrupts_are_masked() || !TASKS_PREEMPT ? UINT64_C(1) << VFDSIM_LOCK_BITS : 0;
  const uint64_t locks = (is_interrupt ? 0 : current->locks) | critical;
  if (told_task != current || told_interrupt != is_interrupt)
    vfdsim_send_from(0, VFDSIM_TASK, current->number % INT16_MAX, is_interrupt, false);
  if (told_locks != locks) vfdsim_send_from(0, VFDSIM_LOCKS, 0, (int64_t)locks, false);
  told_task = current;
  told_interrupt = is_interrupt;
  told_locks = locks;
}
