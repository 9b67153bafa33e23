/* What start-up code must turn on: the peripherals' clocks and their interrupts. */
#include "vfdsim_stm32.h"

struct vfdsim_rcc vfdsim_rcc;

static struct named_switch {
  const char* name;
  bool is_on;
} switches[200];
static bool has_start_up_code; /* without HAL_Init, the program's start-up code is taken to be elsewhere */

/* Returns the first whose name begins so, or else the unused one after the last. */
static struct named_switch* find_switch(const char* start) {
  struct named_switch* found = switches;
  while (found->name && found < &switches[COUNT_OF(switches) - 1] && strncmp(found->name, start, strlen(start)) != 0)
    ++found;
  return found;
}

void vfdsim_switch(const char* name, bool is_on) {
  if (!is_on && strstr(name, "NVIC TIM")) vfdsim_lacks("a timer's callback goes on running after HAL_NVIC_DisableIRQ");
  *find_switch(name) = (struct named_switch){name, is_on};
}

static bool was_left_off(const char* name) { return has_start_up_code && !find_switch(name)->is_on; }

/* `format` and `number` give the peripheral's name. */
static void check_clock_is_on(const char* format, int number) {
  static const struct vfdsim_rcc untouched;
  char name[20];
  snprintf(name, sizeof name, format, number);
  if (was_left_off(name) && memcmp(&vfdsim_rcc, &untouched, sizeof untouched) == 0)
    vfdsim_differs("call that macro first", "on the board this does nothing without __HAL_RCC_%s_ENABLE()", name);
}

static void check_interrupt_is_on(const char* start) {
  if (was_left_off(start)) vfdsim_differs("call HAL_NVIC_EnableIRQ", "this needs an interrupt that is not enabled");
}

WEAK void HAL_MspInit(void);
HAL_StatusTypeDef HAL_Init(void) {
  has_start_up_code = true;
  if (HAL_MspInit) HAL_MspInit();
  return HAL_OK;
}
