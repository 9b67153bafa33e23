/* Simulated time, and tasks that take turns in it. It is compiled after link.c, as one file. */
#include <stdlib.h>
#include <sys/mman.h>
#include <ucontext.h>
#include <unistd.h>

#include "vfdsim_link.h"

enum { TASK_STACK_BYTES = 1 << 20, WATCHED_PINS = 256 };

struct vfdsim_task {
  ucontext_t context;
  struct vfdsim_task* next; /* in a ring */
  void (*run)(void*);
  void* argument;
  int64_t wakes;
  bool is_waiting;
};

static struct vfdsim_task first_task = {.next = &first_task};
static struct vfdsim_task* current = &first_task;

struct vfdsim_task* vfdsim_current_task(void) {
  return current;
}
bool vfdsim_has_other_tasks(void) { return current->next != current; }
int64_t vfdsim_now(void) { return vfdsim_ask(VFDSIM_CLOCK, 0, 0, false); }
void vfdsim_delay(int64_t picoseconds) { vfdsim_send(VFDSIM_DELAY, 0, picoseconds); }

int64_t vfdsim_span(uint64_t count, int64_t unit) {
  return count > (uint64_t)(VFDSIM_FOREVER / 2 / unit) ? VFDSIM_FOREVER : (int64_t)count * unit;
}

/* Runs the task that is due first; of equals, the next in the ring. */
static void take_turns(int64_t now) {
  struct vfdsim_task* const previous = current;
  struct vfdsim_task* const start = current->next;
  current = start;
  for (struct vfdsim_task* task = start->next; task != start; task = task->next) {
    if (task->wakes < current->wakes && current->wakes > now) current = task;
  }
  if (current->wakes == VFDSIM_FOREVER) vfdsim_stop("every task has ended, or waits for good");
  if (current->wakes > now) vfdsim_delay(current->wakes - now);
  if (current != previous) swapcontext(&previous->context, &current->context);
}

void vfdsim_sleep(int64_t picoseconds) {
  if (!vfdsim_has_other_tasks() && picoseconds != VFDSIM_FOREVER) {
    vfdsim_delay(picoseconds);
    return;
  }
  if (picoseconds <= 0) vfdsim_send(VFDSIM_IDLE, 0, 0);
  const int64_t now = vfdsim_now();
  current->wakes = picoseconds > VFDSIM_FOREVER - now ? VFDSIM_FOREVER : now + picoseconds;
  take_turns(now);
}

void vfdsim_yield(void) { vfdsim_sleep(0); }

void vfdsim_wait(int64_t picoseconds) {
  current->is_waiting = true;
  vfdsim_sleep(picoseconds);
  current->is_waiting = false;
}

void vfdsim_wake_waiters(void) {
  for (struct vfdsim_task* task = current->next; task != current; task = task->next) {
    if (task->is_waiting) task->wakes = 0;
  }
}

int64_t vfdsim_ticks(int64_t tick) { return vfdsim_ask(VFDSIM_CLOCK, 0, tick, false) / tick; }

static void run_task(void) {
  current->run(current->argument);
  vfdsim_end_task(current);
}

struct vfdsim_task* vfdsim_start_task(void (*run)(void*), void* argument) {
  struct vfdsim_task* const task = calloc(1, sizeof *task);
  char* const stack = mmap(NULL, TASK_STACK_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (!task || stack == MAP_FAILED) vfdsim_crash("there is no memory for another task", "start fewer");
  mprotect(stack, (size_t)getpagesize(), PROT_NONE);
  getcontext(&task->context);
  task->context.uc_stack = (stack_t){.ss_sp = stack, .ss_size = TASK_STACK_BYTES};
  makecontext(&task->context, run_task, 0);
  task->run = run;
  task->argument = argument;
  struct vfdsim_task* last = current;
  while (last->next != current) last = last->next;
  task->next = current;
  return last->next = task;
}

void vfdsim_end_task(struct vfdsim_task* task) {
  if (task == current && !vfdsim_has_other_tasks()) vfdsim_stop("the program ended");
  struct vfdsim_task* before = task;
  for (struct vfdsim_task* other = current; before == task; other = other->next) {
    if (other->next == task) before = other;
    if (before == task && other->next == current) return; /* it has ended already */
  }
  before->next = task->next;
  if (task == current) take_turns(vfdsim_now());
}

static struct {
  void (*handler)(void*);
  void* argument;
  int edges;
  bool level;
} watches[WATCHED_PINS];

static void follow_inputs(void* unused) {
  (void)unused;
  for (int64_t next = vfdsim_now(); next >= 0; next = vfdsim_ask(VFDSIM_NEXT_INPUT, 0, 0, false)) {
    vfdsim_sleep(next + 1 - vfdsim_now());
    for (int pin = 0; pin < WATCHED_PINS; ++pin) {
      if (!watches[pin].handler || vfdsim_ask(VFDSIM_PEEK, pin, 0, false) == watches[pin].level) continue;
      watches[pin].level = !watches[pin].level;
      if (watches[pin].edges & (watches[pin].level ? 1 : 2)) watches[pin].handler(watches[pin].argument);
    }
  }
}

void vfdsim_watch_pin(int pin, int edges, void (*handler)(void*), void* argument) {
  static bool is_following;
  if (pin < 0 || pin >= WATCHED_PINS) return;
  watches[pin].handler = handler;
  watches[pin].argument = argument;
  watches[pin].edges = edges;
  watches[pin].level = vfdsim_ask(VFDSIM_PEEK, pin, 0, false);
  if (!is_following && vfdsim_ask(VFDSIM_NEXT_INPUT, 0, 0, false) >= 0) {
    is_following = true;
    vfdsim_start_task(follow_inputs, NULL);
  }
}
