/* CMSIS-RTOS 1 and 2, as CubeMX lays them over FreeRTOS. */
#pragma once

#include "vfdsim_freertos.h"

/* clang-format off */
typedef enum {
  osOK, osEventMessage = 0x10, osEventTimeout = 0x40, osError = -1, osErrorTimeout = -2, osErrorResource = -3
} osStatus, osStatus_t;
typedef enum {
  osPriorityNone, osPriorityIdle, osPriorityLow = 8, osPriorityLow1, osPriorityBelowNormal = 16, osPriorityBelowNormal1,
  osPriorityNormal = 24, osPriorityNormal1, osPriorityAboveNormal = 32, osPriorityAboveNormal1, osPriorityHigh = 40,
  osPriorityHigh1, osPriorityRealtime = 48
} osPriority, osPriority_t;
typedef enum { osTimerOnce, osTimerPeriodic } os_timer_type, osTimerType_t;
enum { osFlagsWaitAny, osFlagsWaitAll, osFlagsNoClear, osMutexRecursive = 1, osMutexPrioInherit };
#define osWaitForever portMAX_DELAY
#define osFlagsErrorTimeout 0xFFFFFFFEU

typedef TaskHandle_t osThreadId, osThreadId_t;
typedef QueueHandle_t osMutexId, osMutexId_t, osSemaphoreId, osSemaphoreId_t, osMessageQId, osMessageQueueId_t;
typedef TimerHandle_t osTimerId, osTimerId_t;
typedef EventGroupHandle_t osEventFlagsId_t;
typedef StaticTask_t osStaticThreadDef_t;
typedef void (*osThreadFunc_t)(void*), (*osTimerFunc_t)(void*);
typedef struct {
  const char* name;
  uint32_t attr_bits;
  void* cb_mem;
  uint32_t cb_size;
  void *stack_mem, *mq_mem;
  uint32_t stack_size, mq_size;
  osPriority_t priority;
} osThreadAttr_t, osMutexAttr_t, osSemaphoreAttr_t, osMessageQueueAttr_t, osTimerAttr_t, osEventFlagsAttr_t;

static inline osStatus vfdsim_os_status(BaseType_t is_done) { return is_done ? osOK : osErrorTimeout; }
static inline osStatus osKernelInitialize(void) { return osOK; }
static inline osStatus osKernelStart(void) { return vTaskStartScheduler(), osOK; }
static inline osStatus osDelay(uint32_t ticks) { return vTaskDelay(ticks), osOK; }
static inline osStatus osThreadYield(void) { return vfdsim_yield(), osOK; }
static inline osStatus osThreadTerminate(osThreadId task) { return vTaskDelete(task), osOK; }
static inline osStatus osThreadSuspend(osThreadId task) { return vTaskSuspend(task), osOK; }
static inline osStatus osThreadResume(osThreadId task) { return vTaskResume(task), osOK; }
#define osThreadGetId() xTaskGetCurrentTaskHandle()
#define osMutexRelease(mutex) vfdsim_os_status(xSemaphoreGiveRecursive(mutex))
#define osSemaphoreRelease(semaphore) vfdsim_os_status(xSemaphoreGive(semaphore))
#define osTimerStart(timer, ticks) vfdsim_os_status(xTimerChangePeriod(timer, ticks, 0))
#define osTimerStop(timer) vfdsim_os_status(xTimerStop(timer, 0))

/* Version 2 */
#define osKernelGetTickCount() xTaskGetTickCount()
#define osKernelGetTickFreq() configTICK_RATE_HZ
static inline osThreadId_t osThreadNew(osThreadFunc_t run, void* argument, const osThreadAttr_t* setup) {
  return vfdsim_make_task(run, argument, setup && setup->priority ? setup->priority : osPriorityNormal);
}
#define osThreadExit() vTaskDelete(NULL)
static inline osMutexId_t osMutexNew(const osMutexAttr_t* setup) { return vfdsim_make_mutex(setup && setup->attr_bits & osMutexRecursive); }
#define osMutexAcquire(mutex, ticks) vfdsim_os_status(vfdsim_take_mutex(mutex, ticks))
#define osSemaphoreNew(most, count, ...) xSemaphoreCreateCounting(most, count)
#define osSemaphoreAcquire(semaphore, ticks) vfdsim_os_status(xSemaphoreTake(semaphore, ticks))
#define osMessageQueueNew(length, item_size, ...) xQueueCreate(length, item_size)
#define osMessageQueuePut(queue, item, priority, ticks) vfdsim_os_status(xQueueSend(queue, item, ticks))
#define osMessageQueueGet(queue, item, priority, ticks) vfdsim_os_status(xQueueReceive(queue, item, ticks))
#define osMessageQueueGetCount uxQueueMessagesWaiting
#define osEventFlagsNew(...) xEventGroupCreate()
#define osEventFlagsSet xEventGroupSetBits
#define osEventFlagsClear xEventGroupClearBits
static inline uint32_t osEventFlagsWait(osEventFlagsId_t group, uint32_t flags, uint32_t options, uint32_t ticks) {
  const uint32_t set = xEventGroupWaitBits(group, flags, !(options & osFlagsNoClear), options & osFlagsWaitAll, ticks);
  return (options & osFlagsWaitAll ? (set & flags) == flags : (set & flags) != 0) ? set : osFlagsErrorTimeout;
}
static inline osTimerId_t osTimerNew(osTimerFunc_t run, osTimerType_t type, void* argument, const void* attributes) {
  const TimerHandle_t timer = xTimerCreate("", 1, type, NULL, (TimerCallbackFunction_t)run);
  timer->timer.argument = argument;
  return timer;
}
static inline osStatus vfdsim_os_delay_until(TickType_t tick, int unused) {
  return xTaskDelayUntil(&tick, 0) ? osOK : osError;
}
static inline osStatus vfdsim_os_delay_after(TickType_t* last, TickType_t ticks, int unused) {
  return xTaskDelayUntil(last, ticks), osOK;
}
#define VFDSIM_THIRD(first, second, third, ...) third
#define osDelayUntil(...) VFDSIM_THIRD(__VA_ARGS__, vfdsim_os_delay_after, vfdsim_os_delay_until)(__VA_ARGS__, 0)

/* Version 1 */
typedef struct { osStatus status; union { uint32_t v; void* p; } value; } osEvent;
#define osKernelSysTick() xTaskGetTickCount()
typedef struct { TaskFunction_t run; osPriority priority; } osThreadDef_t;
#define osThreadDef(name, run, priority, ...) const osThreadDef_t vfdsim_thread_##name = {(TaskFunction_t)(run), priority}
#define osThreadStaticDef osThreadDef
#define osThread(name) (&vfdsim_thread_##name)
static inline osThreadId osThreadCreate(const osThreadDef_t* setup, void* argument) {
  if (vfdsim_rtos_tick != VFDSIM_MS) vfdsim_lacks("CMSIS-RTOS 1's waits are simulated only with a configTICK_RATE_HZ of 1000");
  return vfdsim_make_task(setup->run, argument, setup->priority);
}
#define osMutexDef(name) extern int vfdsim_mutex_##name
#define osMutexCreate(definition) xSemaphoreCreateMutex()
#define osMutexWait osMutexAcquire
#define osSemaphoreDef(name) extern int vfdsim_semaphore_##name
#define osSemaphoreCreate(definition, count) xSemaphoreCreateCounting(count, count)
#define osSemaphoreWait osSemaphoreAcquire
#define osTimerDef(name, run) const osTimerFunc_t vfdsim_timer_##name = (osTimerFunc_t)(run)
#define osTimer(name) vfdsim_timer_##name
#define osTimerCreate(run, type, argument) osTimerNew(run, type, argument, NULL)
#define osMessageQDef(name, length, type) const UBaseType_t vfdsim_queue_##name = length
#define osMessageQ(name) vfdsim_queue_##name
#define osMessageCreate(length, task) xQueueCreate(length, sizeof(uintptr_t))
static inline osStatus osMessagePut(osMessageQId queue, uintptr_t item, uint32_t ticks) {
  return vfdsim_os_status(xQueueSend(queue, &item, ticks));
}
static inline osEvent osMessageGet(osMessageQId queue, uint32_t ticks) {
  osEvent event = {osOK};
  event.status = xQueueReceive(queue, &event.value, ticks) ? osEventMessage : ticks == 0 ? osOK : osEventTimeout;
  return event;
}
/* clang-format on */
