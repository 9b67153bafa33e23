/* The core's clocks: the cycle counter, SysTick, and the HAL's milliseconds, which SysTick's interrupt counts. */
#include "vfdsim_stm32.h"

SysTick_Type vfdsim_systick;
struct vfdsim_cycle_counter vfdsim_cycle_counter;

/* Returns picoseconds, rounded up. */
static int64_t period_of(uint64_t cycles, int64_t hertz) { return (VFDSIM_SECOND * cycles + hertz - 1) / hertz; }

int vfdsim_count_cycles(void) {
  static int64_t counted, uses_while_off;
  const int uses_of_a_wait = 4; /* start-up code clears the counter before it turns it on */
  const bool is_on = DWT->CTRL & DWT_CTRL_CYCCNTENA_Msk && CoreDebug->DEMCR & CoreDebug_DEMCR_TRCENA_Msk;
  if (!is_on && ++uses_while_off == uses_of_a_wait)
    vfdsim_differs("set TRCENA in DEMCR, and CYCCNTENA in CTRL", "DWT->CYCCNT is off, so a wait on it never ends");
  const int64_t cycles = vfdsim_ticks(period_of(1, SystemCoreClock));
  vfdsim_cycle_counter.cyccnt_[0] += (uint32_t)(cycles - counted);
  counted = cycles;
  return 0;
}

enum { SYSTICK_RUNS = SysTick_CTRL_TICKINT_Msk | SysTick_CTRL_ENABLE_Msk };

static struct systick {
  uint32_t control, reload; /* a reload of 0 stands for the HAL's millisecond */
  int64_t zero, wraps_seen;
} systick = {SYSTICK_RUNS | SysTick_CTRL_CLKSOURCE_Msk};

static int64_t systick_period(void) {
  return period_of(systick.control & SysTick_CTRL_CLKSOURCE_Msk ? 1 : 8, SystemCoreClock);
}

static void prepare_systick(void* block, size_t offset) {
  const int64_t reload = systick.reload ? systick.reload : SystemCoreClock / 1000 - 1;
  const int64_t counted = vfdsim_ticks(systick_period()) - systick.zero, wraps = counted / (reload + 1);
  const bool has_wrapped = wraps > systick.wraps_seen && systick.control & SysTick_CTRL_ENABLE_Msk;
  if (offset == offsetof(SysTick_Type, CTRL)) systick.wraps_seen = wraps;
  vfdsim_systick.CTRL = systick.control | (has_wrapped ? SysTick_CTRL_COUNTFLAG_Msk : 0);
  vfdsim_systick.LOAD = reload;
  vfdsim_systick.VAL = reload - counted % (reload + 1);
}

static void write_systick(void* block, size_t offset) {
  const uint32_t control = vfdsim_systick.CTRL & ~SysTick_CTRL_COUNTFLAG_Msk;
  const bool restarts = offset == offsetof(SysTick_Type, VAL) || control != systick.control;
  systick.control = control;
  if (offset == offsetof(SysTick_Type, LOAD)) systick.reload = vfdsim_systick.LOAD & SysTick_LOAD_RELOAD_Msk;
  if (!restarts) return;
  systick.zero = vfdsim_now() / systick_period();
  systick.wraps_seen = 0;
}

__attribute__((constructor(102))) static void watch_systick(void) {
  vfdsim_watch_registers(&vfdsim_systick, prepare_systick, write_systick);
}

static void restart_systick(uint32_t reload) {
  vfdsim_close_registers();
  systick =
      (struct systick){SYSTICK_RUNS | SysTick_CTRL_CLKSOURCE_Msk, reload, vfdsim_now() / period_of(1, SystemCoreClock)};
}

uint32_t HAL_SYSTICK_Config(uint32_t cycles) {
  return cycles - 1 > SysTick_LOAD_RELOAD_Msk ? 1 : (restart_systick(cycles - 1), 0);
}

static void check_time_base(const char* call) {
  vfdsim_close_registers();
  const int64_t interval = systick.reload ? (systick.reload + 1) * systick_period() : VFDSIM_MS;
  if ((systick.control & SYSTICK_RUNS) != SYSTICK_RUNS || llabs(interval - VFDSIM_MS) > VFDSIM_MS / 50)
    vfdsim_differs("leave SysTick as it is", "%s counts SysTick's interrupts, which no longer come each ms", call);
}

WEAK void HAL_IncTick(void) {}
static uint32_t get_tick(void) {
  return check_time_base("HAL_GetTick"), vfdsim_counted_millis("a loop on HAL_GetTick");
}
uint32_t HAL_GetTick(void) __attribute__((weak, alias("get_tick")));

/* The real one adds a tick to be sure of the time asked for, so it may last up to that much longer. */
void LL_mDelay(uint32_t milliseconds) {
  vfdsim_sleep(vfdsim_span(milliseconds, VFDSIM_MS));
  vfdsim_send(VFDSIM_LONGER, VFDSIM_SLEEP_LENGTH, VFDSIM_MS);
}

WEAK void HAL_Delay(uint32_t milliseconds) {
  if (HAL_GetTick != get_tick) { /* the program has a time base of its own */
    for (const uint32_t start = HAL_GetTick(); HAL_GetTick() - start <= milliseconds;) vfdsim_yield();
    return;
  }
  check_time_base("HAL_Delay");
  vfdsim_check_may_sleep("HAL_Delay");
  if (has_made_task && !is_scheduling)
    vfdsim_differs("wait within a task", "HAL_Delay may hang, since FreeRTOS masks interrupts until it starts");
  LL_mDelay(milliseconds);
  check_others_can_run();
}
