/* FreeRTOS: tasks, notifications, queues, semaphores, event groups and timers. Tasks take turns. */
#pragma once

#include <assert.h>
#include <stdlib.h>

#include "vfdsim_link.h"
#ifndef ESP_PLATFORM
#include <FreeRTOSConfig.h> /* the project's own, or else an empty one */
#endif

__BEGIN_DECLS

typedef int BaseType_t, portMUX_TYPE;
typedef unsigned UBaseType_t;
typedef uint32_t TickType_t, portTickType;
typedef uint8_t StackType_t;
typedef void (*TaskFunction_t)(void*);
typedef struct vfdsim_task *TaskHandle_t, *xTaskHandle;
typedef struct vfdsim_queue *QueueHandle_t, *SemaphoreHandle_t, *xQueueHandle, *xSemaphoreHandle;
typedef struct {
  int unused;
} StaticSemaphore_t, StaticQueue_t, StaticTask_t, StaticTimer_t, StaticEventGroup_t;
typedef enum { eNoAction, eSetBits, eIncrement, eSetValueWithOverwrite, eSetValueWithoutOverwrite } eNotifyAction;
typedef uint32_t EventBits_t, *EventGroupHandle_t;
typedef struct vfdsim_freertos_timer {
  struct vfdsim_timer timer;
  TickType_t period;
  bool repeats;
  void* id;
} * TimerHandle_t, *xTimerHandle;
typedef void (*TimerCallbackFunction_t)(TimerHandle_t);

#ifndef CONFIG_FREERTOS_HZ
#if defined(ARDUINO) || !defined(ESP_PLATFORM)
#define CONFIG_FREERTOS_HZ 1000
#else
#define CONFIG_FREERTOS_HZ 100
#endif
#endif

/* clang-format off */
extern int64_t vfdsim_rtos_tick;
#if defined(configTICK_RATE_HZ) && !defined(ESP_PLATFORM)
__attribute__((constructor(103))) static void vfdsim_set_rtos_tick(void) { vfdsim_rtos_tick = VFDSIM_SECOND / configTICK_RATE_HZ; }
#else
#define configTICK_RATE_HZ CONFIG_FREERTOS_HZ
#endif
enum { taskSCHEDULER_NOT_STARTED = 1, taskSCHEDULER_RUNNING };
#define configSUPPORT_STATIC_ALLOCATION 1
#define configMINIMAL_STACK_SIZE 768
#define configMAX_PRIORITIES 25
#define configASSERT(condition) assert(condition)
#define tskIDLE_PRIORITY 0
#define tskNO_AFFINITY 0x7FFFFFFF
#define pdFALSE 0
#define pdTRUE 1
#define pdFAIL 0
#define pdPASS 1
#define portBASE_TYPE int
#define portMAX_DELAY UINT32_MAX
#define portTICK_PERIOD_MS (1000 / configTICK_RATE_HZ)
#define portTICK_RATE_MS portTICK_PERIOD_MS
#define pdMS_TO_TICKS(milliseconds) ((TickType_t)((uint64_t)(milliseconds) * configTICK_RATE_HZ / 1000))
#define pdTICKS_TO_MS(ticks) ((TickType_t)((uint64_t)(ticks) * 1000 / configTICK_RATE_HZ))

#define portMUX_INITIALIZER_UNLOCKED 0
#define portENTER_CRITICAL(...) vfdsim_enter_critical()
#define portEXIT_CRITICAL(...) vfdsim_exit_critical()
#define portENTER_CRITICAL_ISR portENTER_CRITICAL
#define portEXIT_CRITICAL_ISR portEXIT_CRITICAL
#define taskENTER_CRITICAL portENTER_CRITICAL
#define taskEXIT_CRITICAL portEXIT_CRITICAL
#define portYIELD_FROM_ISR(...) ((void)0)
#define vTaskSuspendAll() vfdsim_enter_critical()
#define xTaskResumeAll() (vfdsim_exit_critical(), pdFALSE)
#define xPortInIsrContext() vfdsim_is_in_interrupt()
#define pvPortMalloc malloc
#define vPortFree free
#define uxTaskGetStackHighWaterMark(task) 1000U
#define xPortGetCoreID() 0
#define taskYIELD() vfdsim_yield()

#define xTaskCreatePinnedToCore(run, name, stack, argument, priority, handle, core) \
  xTaskCreate(run, name, stack, argument, priority, handle)
#define xTaskGetCurrentTaskHandle() vfdsim_current_task()
#define vTaskDelayUntil xTaskDelayUntil
#define xQueueCreate(length, item_size) vfdsim_make_queue(length, item_size, 0)
#define xTaskCreateStatic(run, name, size, argument, priority, ...) vfdsim_make_task(run, argument, priority)
#define xTaskGetTickCountFromISR xTaskGetTickCount
#define xTaskNotifyGive(task) xTaskNotify(task, 0, eIncrement)
#define vTaskNotifyGiveFromISR(task, woken) ((void)xTaskNotifyGive(task))
#define xTaskNotifyFromISR(task, value, action, woken) xTaskNotify(task, value, action)
#define xEventGroupCreate() ((EventGroupHandle_t)calloc(1, sizeof(EventBits_t)))
#define xEventGroupGetBits(group) xEventGroupWaitBits(group, UINT32_MAX, pdFALSE, pdTRUE, 0)
#define xEventGroupSetBitsFromISR(group, bits, woken) (xEventGroupSetBits(group, bits), pdPASS)
#define vEventGroupDelete free
#define xTimerStart(handle, ticks) vfdsim_restart_timer(handle)
#define xTimerReset xTimerStart
#define xTimerStartFromISR xTimerStart
#define xTimerResetFromISR xTimerStart
#define xTimerStop(handle, ticks) (vfdsim_stop_timer(&(handle)->timer), pdPASS)
#define xTimerDelete xTimerStop
#define xTimerIsTimerActive(handle) ((handle)->timer.is_armed)
#define pvTimerGetTimerID(handle) ((handle)->id)
#define vTimerSetTimerID(handle, new_id) ((void)((handle)->id = (new_id)))
#define xQueueSend(queue, item, ticks) vfdsim_send_to_queue(queue, item, ticks, false)
#define xQueueSendToFront(queue, item, ticks) vfdsim_send_to_queue(queue, item, ticks, true)
#define xQueueOverwrite(queue, item) (xQueueReset(queue), xQueueSend(queue, item, 0))
#define xQueueReceiveFromISR(queue, item, woken) xQueueReceive(queue, item, 0)
#define xQueueSendToBack xQueueSend
#define xQueueSendFromISR(queue, item, woken) xQueueSend(queue, item, 0)
#define vQueueDelete(queue) free(queue)
#define xSemaphoreCreateBinary() vfdsim_make_queue(1, 0, 0)
#define xSemaphoreCreateBinaryStatic(storage) xSemaphoreCreateBinary()
#define xSemaphoreCreateCounting(most, count) vfdsim_make_queue(most, 0, count)
#define xSemaphoreCreateMutex() vfdsim_make_mutex(false)
#define xSemaphoreCreateMutexStatic(storage) xSemaphoreCreateMutex()
#define xSemaphoreCreateRecursiveMutex() vfdsim_make_mutex(true)
#define xSemaphoreCreateRecursiveMutexStatic(storage) xSemaphoreCreateRecursiveMutex()
#define xSemaphoreTake(semaphore, ticks) xQueueReceive(semaphore, NULL, ticks)
#define xSemaphoreGive(semaphore) xQueueSend(semaphore, NULL, 0)
#define xSemaphoreGiveFromISR(semaphore, woken) xSemaphoreGive(semaphore)
#define vSemaphoreDelete vQueueDelete
/* clang-format on */

BaseType_t xTaskCreate(TaskFunction_t run, const char* name, uint32_t stack, void* argument, UBaseType_t priority,
                       TaskHandle_t* handle);
TaskHandle_t vfdsim_make_task(TaskFunction_t run, void* argument, UBaseType_t priority);
void vTaskPrioritySet(TaskHandle_t task, UBaseType_t priority);
void vTaskStartScheduler(void);
void vTaskDelete(TaskHandle_t task);
void vTaskSuspend(TaskHandle_t task);
void vTaskResume(TaskHandle_t task);
void vTaskDelay(TickType_t ticks);
BaseType_t xTaskDelayUntil(TickType_t* last_wake, TickType_t period);
TickType_t xTaskGetTickCount(void);
BaseType_t xTaskNotify(TaskHandle_t task, uint32_t value, eNotifyAction action);
BaseType_t xTaskNotifyWait(uint32_t cleared_first, uint32_t cleared_after, uint32_t* value, TickType_t ticks);
uint32_t ulTaskNotifyTake(BaseType_t clears, TickType_t ticks);

QueueHandle_t vfdsim_make_queue(UBaseType_t length, UBaseType_t item_size, UBaseType_t count);
BaseType_t vfdsim_send_to_queue(QueueHandle_t queue, const void* item, TickType_t ticks, bool to_front);
BaseType_t xQueuePeek(QueueHandle_t queue, void* item, TickType_t ticks);
BaseType_t xQueueReset(QueueHandle_t queue);
BaseType_t xQueueReceive(QueueHandle_t queue, void* item, TickType_t ticks);
UBaseType_t uxQueueMessagesWaiting(QueueHandle_t queue);
SemaphoreHandle_t vfdsim_make_mutex(bool is_recursive);
/* Its holder can take it again only if it was made recursive. */
BaseType_t vfdsim_take_mutex(SemaphoreHandle_t mutex, TickType_t ticks);
BaseType_t xSemaphoreTakeRecursive(SemaphoreHandle_t mutex, TickType_t ticks);
BaseType_t xSemaphoreGiveRecursive(SemaphoreHandle_t mutex);

EventBits_t xEventGroupSetBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupClearBits(EventGroupHandle_t group, EventBits_t bits);
EventBits_t xEventGroupWaitBits(EventGroupHandle_t group, EventBits_t bits, BaseType_t clears, BaseType_t needs_all,
                                TickType_t ticks);

TimerHandle_t xTimerCreate(const char* name, TickType_t period, UBaseType_t repeats, void* id,
                           TimerCallbackFunction_t callback);
BaseType_t xTimerChangePeriod(TimerHandle_t timer, TickType_t period, TickType_t ticks);
static inline BaseType_t vfdsim_restart_timer(TimerHandle_t timer) {
  return xTimerChangePeriod(timer, timer->period, 0);
}

__END_DECLS
