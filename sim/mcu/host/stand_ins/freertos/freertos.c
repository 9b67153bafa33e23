#include <stdlib.h>
#include <string.h>

#include "vfdsim_freertos.h"

#define TICK vfdsim_rtos_tick
#define LONG_WAIT (250 * VFDSIM_MS) /* for a mutex or for the CPU */

int64_t vfdsim_rtos_tick = VFDSIM_SECOND / configTICK_RATE_HZ;

struct vfdsim_queue {
  UBaseType_t length, item_size, count;
  uint64_t lock;       /* of a mutex or a binary semaphore */
  TaskHandle_t holder; /* of a mutex */
  int depth;
  bool is_mutex, is_recursive;
  char items[];
};

static struct task_record {
  TaskHandle_t task;
  TaskFunction_t run;
  void* argument;
  uint32_t notification;
  bool is_notified;
  UBaseType_t priority;
  int64_t runs_since; /* when it last came out of a wait */
  struct task_record* next;
} * task_records;

static bool has_made_task;
#ifdef ESP_PLATFORM
static bool is_scheduling = true;
#else
static bool is_scheduling;
#endif

static struct task_record* record_of(TaskHandle_t task) {
  struct task_record* record = task_records;
  while (record && record->task != task) record = record->next;
  if (record) return record;
  record = malloc(sizeof *record);
  *record = (struct task_record){task, .runs_since = VFDSIM_FOREVER, .next = task_records};
  task_records = record;
  return record;
}

/* Tasks take turns here. On an STM32, a task that never blocks starves all those of a lower priority. */
static void check_others_can_run(void) {
  const struct task_record* const self = record_of(vfdsim_current_task());
  for (const struct task_record* other = task_records; other; other = other->next) {
    if (other->run && other->priority < self->priority && vfdsim_now() - self->runs_since > LONG_WAIT)
      return vfdsim_differs("wait with osDelay", "this task does not block, so it starves one of a lower priority");
  }
}

static void check_may_block(const char* call) {
  vfdsim_check_may_sleep(call);
  if (!is_scheduling)
    vfdsim_differs("use HAL_Delay there", "%s blocks before the kernel has started, which crashes the board", call);
}

static void note_running(void) { record_of(vfdsim_current_task())->runs_since = vfdsim_now(); }

/* Waits once for a condition that the caller tests, and returns false once the time is up. The wait ends at a tick, so
 * its first tick may be short. `deadline` starts at 0. */
static bool wait_some(TickType_t ticks, int64_t* deadline) {
  if (ticks == 0 || vfdsim_is_in_interrupt()) {
    if (ticks != 0) vfdsim_check_may_sleep("a FreeRTOS call");
    const bool is_first = (*deadline)++ == 0 && !vfdsim_is_in_interrupt();
    if (is_first) vfdsim_yield();
    return is_first;
  }
  const int64_t now = vfdsim_now(), span = vfdsim_span(ticks, TICK);
  if (*deadline == 0)
    *deadline = ticks == portMAX_DELAY || span == VFDSIM_FOREVER ? VFDSIM_FOREVER : now / TICK * TICK + span;
  if (now >= *deadline) return false;
  check_may_block("a FreeRTOS call");
  vfdsim_wait(*deadline == VFDSIM_FOREVER ? VFDSIM_FOREVER : *deadline - now);
  note_running();
  return true;
}

#define WAIT_UNTIL(condition, ticks) for (int64_t deadline = 0; !(condition) && wait_some(ticks, &deadline);)

static void run_freertos_task(void* unused) {
  const struct task_record* const record = record_of(vfdsim_current_task());
  note_running();
  record->run(record->argument);
  /* The site is the task's function. Sites are return addresses, so it points one byte in. */
  const uint64_t function = (uintptr_t)record->run + 1;
  end_at(site_at(&function, 1), "firmware-crash", "a FreeRTOS task returned from its function, which aborts",
         "end the task with vTaskDelete(NULL)");
}

BaseType_t xTaskCreate(TaskFunction_t run, const char* name, uint32_t stack, void* argument, UBaseType_t priority,
                       TaskHandle_t* handle) {
  struct task_record* const record = record_of(vfdsim_start_task(run_freertos_task, NULL));
  record->run = run;
  record->argument = argument;
  record->priority = priority;
  has_made_task = true;
  if (!is_scheduling) vfdsim_suspend_task(record->task, true);
  if (handle) *handle = record->task;
  return pdPASS;
}

TaskHandle_t vfdsim_make_task(TaskFunction_t run, void* argument, UBaseType_t priority) {
  TaskHandle_t task;
  return xTaskCreate(run, "", 0, argument, priority, &task), task;
}

void vTaskStartScheduler(void) {
  if (is_scheduling) return;
  is_scheduling = true;
  for (const struct task_record* record = task_records; record; record = record->next)
    vfdsim_suspend_task(record->task, false);
  vTaskDelete(NULL);
}

static TaskHandle_t or_current(TaskHandle_t task) { return task ? task : vfdsim_current_task(); }
void vTaskDelete(TaskHandle_t task) { vfdsim_end_task(or_current(task)); }
void vTaskSuspend(TaskHandle_t task) { vfdsim_suspend_task(or_current(task), true); }
void vTaskResume(TaskHandle_t task) { vfdsim_suspend_task(task, false); }
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority) { record_of(or_current(task))->priority = priority; }

void vTaskDelay(TickType_t ticks) {
  if (ticks > 0) check_may_block("vTaskDelay or osDelay");
  vfdsim_sleep_ticks(ticks == portMAX_DELAY ? UINT64_MAX : ticks, TICK);
  if (ticks > 0) note_running();
}

TickType_t xTaskGetTickCount(void) { return (TickType_t)vfdsim_ticks(TICK); }

BaseType_t xTaskDelayUntil(TickType_t* last_wake, TickType_t period) {
  *last_wake += period;
  const int32_t ticks = (int32_t)(*last_wake - (TickType_t)(vfdsim_now() / TICK));
  if (ticks > 0) vTaskDelay(ticks);
  return ticks > 0;
}

BaseType_t xTaskNotify(TaskHandle_t task, uint32_t value, eNotifyAction action) {
  struct task_record* const record = record_of(task);
  if (action == eSetValueWithoutOverwrite && record->is_notified) return pdFAIL;
  if (action == eSetBits) record->notification |= value;
  if (action == eIncrement) ++record->notification;
  if (action >= eSetValueWithOverwrite) record->notification = value;
  record->is_notified = true;
  vfdsim_wake_waiters();
  return pdPASS;
}

BaseType_t xTaskNotifyWait(uint32_t cleared_first, uint32_t cleared_after, uint32_t* value, TickType_t ticks) {
  struct task_record* const record = record_of(vfdsim_current_task());
  if (!record->is_notified) record->notification &= ~cleared_first;
  WAIT_UNTIL(record->is_notified, ticks);
  if (value) *value = record->notification;
  if (!record->is_notified) return pdFALSE;
  record->notification &= ~cleared_after;
  record->is_notified = false;
  return pdTRUE;
}

uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks) {
  struct task_record* const record = record_of(vfdsim_current_task());
  WAIT_UNTIL(record->notification != 0, ticks);
  const uint32_t count = record->notification;
  record->notification = clears || count == 0 ? 0 : count - 1;
  record->is_notified = false;
  return count;
}

QueueHandle_t vfdsim_make_queue(UBaseType_t length, UBaseType_t item_size, UBaseType_t count) {
  const QueueHandle_t queue = malloc(sizeof *queue + (size_t)length * item_size);
  if (queue)
    *queue = (struct vfdsim_queue){length, item_size, count, length == 1 && !item_size ? vfdsim_new_lock() : 0};
  return queue;
}

BaseType_t vfdsim_send_to_queue(QueueHandle_t queue, const void* item, TickType_t ticks, bool to_front) {
  WAIT_UNTIL(queue->count < queue->length, ticks);
  if (queue->count == queue->length) return pdFALSE;
  const size_t used = queue->count++ * queue->item_size;
  if (to_front) memmove(queue->items + queue->item_size, queue->items, used);
  if (item) memcpy(queue->items + (to_front ? 0 : used), item, queue->item_size);
  if (queue->lock) vfdsim_give_lock(queue->lock);
  queue->holder = NULL;
  vfdsim_wake_waiters();
  return pdTRUE;
}

BaseType_t xQueuePeek(QueueHandle_t queue, void* item, TickType_t ticks) {
  WAIT_UNTIL(queue->count > 0, ticks);
  if (queue->count > 0 && item) memcpy(item, queue->items, queue->item_size);
  return queue->count > 0;
}

/* A task that is still waiting when the run ends, after a long wait or for itself, is taken to be deadlocked. */
static void wait_for_mutex(SemaphoreHandle_t mutex) {
  const bool holds_it = mutex->holder == vfdsim_current_task();
  if (!holds_it && xQueuePeek(mutex, NULL, LONG_WAIT / TICK)) return;
  vfdsim_report(VFDSIM_AT_END, "firmware-stalled", "release the mutex on every path, or make it recursive",
                "a task hangs here, waiting for a mutex that %s holds", holds_it ? "it already" : "another");
  xQueuePeek(mutex, NULL, portMAX_DELAY);
  vfdsim_say(VFDSIM_AT_END, "", 0);
}

BaseType_t xQueueReceive(QueueHandle_t queue, void* item, TickType_t ticks) {
  if (queue->is_mutex && ticks == portMAX_DELAY) wait_for_mutex(queue);
  if (!xQueuePeek(queue, item, ticks)) return pdFALSE;
  queue->holder = vfdsim_current_task();
  memmove(queue->items, queue->items + queue->item_size, --queue->count * queue->item_size);
  if (queue->lock && !vfdsim_is_in_interrupt()) vfdsim_take_lock(queue->lock);
  vfdsim_wake_waiters();
  return pdTRUE;
}

BaseType_t xQueueReset(QueueHandle_t queue) {
  queue->count = 0;
  vfdsim_wake_waiters();
  return pdPASS;
}

UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue) {
  WAIT_UNTIL(queue->count > 0, 0);
  return queue->count;
}

SemaphoreHandle_t vfdsim_make_mutex(bool is_recursive) {
  const SemaphoreHandle_t mutex = vfdsim_make_queue(1, 0, 1);
  if (mutex) mutex->is_mutex = true, mutex->is_recursive = is_recursive;
  return mutex;
}

BaseType_t vfdsim_take_mutex(SemaphoreHandle_t mutex, TickType_t ticks) {
  return mutex->is_recursive ? xSemaphoreTakeRecursive(mutex, ticks) : xSemaphoreTake(mutex, ticks);
}

BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks) {
  if (mutex->holder != vfdsim_current_task() && !xSemaphoreTake(mutex, ticks)) return pdFALSE;
  ++mutex->depth;
  return pdTRUE;
}

BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex) {
  if (mutex->holder != vfdsim_current_task()) return pdFALSE;
  if (mutex->depth > 0 && --mutex->depth > 0) return pdTRUE;
  return xSemaphoreGive(mutex);
}

EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits) {
  vfdsim_wake_waiters();
  *group |= bits;
  return *group;
}

EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits) {
  const EventBits_t before = *group;
  *group &= ~bits;
  return before;
}

static bool has_bits(EventBits_t set, EventBits_t wanted, bool needs_all) {
  return needs_all ? (set & wanted) == wanted : (set & wanted) != 0;
}

EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clears, BaseType_t needs_all,
                                TickType_t ticks) {
  WAIT_UNTIL(has_bits(*group, bits, needs_all), ticks);
  return xEventGroupClearBits(group, clears && has_bits(*group, bits, needs_all) ? bits : 0);
}

TimerHandle_t xTimerCreate(const char* name, TickType_t period, UBaseType_t repeats, void* id,
                           TimerCallbackFunction_t callback) {
  const TimerHandle_t timer = malloc(sizeof *timer);
  if (timer)
    *timer =
        (struct vfdsim_freertos_timer){{(void (*)(void*))callback, timer, VFDSIM_IN_TIMER_TASK}, period, repeats, id};
  return timer;
}

BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks) {
  if (period == 0) vfdsim_crash("a FreeRTOS timer's period is 0 ticks, which asserts", "give it a tick or more");
  timer->period = period;
  const int64_t span = vfdsim_span(period, TICK);
  vfdsim_start_timer(&timer->timer, span == VFDSIM_FOREVER ? span : span - vfdsim_now() % TICK,
                     timer->repeats ? span : 0);
  return pdPASS;
}
