#include "vfdsim_stm32.h"

TIM_TypeDef vfdsim_timers[18];
SysTick_Type vfdsim_systick;
struct vfdsim_cycle_counter vfdsim_cycle_counter;

/* Picoseconds, rounded up. */
static int64_t period_of(uint64_t cycles, int64_t hertz) { return (VFDSIM_SECOND * cycles + hertz - 1) / hertz; }

int vfdsim_count_cycles(void) {
  static int64_t counted;
  const int64_t cycles = vfdsim_ticks(period_of(1, SystemCoreClock));
  vfdsim_cycle_counter.cyccnt_[0] += (uint32_t)(cycles - counted);
  counted = cycles;
  return 0;
}

static struct {
  uint32_t control, reload; /* a reload of 0 stands for the HAL's millisecond */
  int64_t zero, wraps_seen;
} systick = {SysTick_CTRL_CLKSOURCE_Msk | SysTick_CTRL_TICKINT_Msk | SysTick_CTRL_ENABLE_Msk};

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

static struct timer_unit {
  bool is_set_up;
  uint32_t prescaler, period;
  int64_t zero; /* the tick at which it counted 0 */
  int64_t wraps_seen;
  uint32_t count_shown, status_shown;
  struct vfdsim_timer interrupt;
} timer_units[COUNT_OF(vfdsim_timers)];

/* Timers run at twice a divided bus's clock; one that is not set up counts microseconds. */
static int64_t tick_of(const struct timer_unit* unit) {
  if (!unit->is_set_up) return VFDSIM_US;
  const TIM_TypeDef* const timer = &vfdsim_timers[unit - timer_units];
  const int bus = timer == TIM1 || (timer >= TIM8 && timer <= TIM11) || timer >= TIM15 ? 2 : 1;
  return period_of((uint16_t)unit->prescaler + 1, (int64_t)vfdsim_bus_clock(bus) * (bus_dividers[bus] > 1 ? 2 : 1));
}

static int64_t counts_a_period(const struct timer_unit* unit) {
  return (unit->period > 0 ? unit->period : UINT32_MAX) + INT64_C(1);
}

/* The prescaler runs on, so the first count may be short. */
static void set_count(struct timer_unit* unit, uint32_t count) {
  unit->zero = vfdsim_now() / tick_of(unit) - count;
  unit->wraps_seen = 0;
}

static void prepare_timer(void* block, size_t offset) {
  TIM_TypeDef* const timer = block;
  struct timer_unit* const unit = &timer_units[timer - vfdsim_timers];
  const int64_t counted = vfdsim_ticks(tick_of(unit)) - unit->zero;
  timer->CNT = unit->count_shown = counted % counts_a_period(unit);
  timer->SR = unit->status_shown = counted / counts_a_period(unit) > unit->wraps_seen ? TIM_SR_UIF : 0;
  timer->PSC = unit->prescaler;
  timer->ARR = unit->period;
  timer->EGR = 0;
}

/* Several registers may have been written since `offset` was. */
static void write_timer(void* block, size_t offset) {
  const TIM_TypeDef* const timer = block;
  struct timer_unit* const unit = &timer_units[timer - vfdsim_timers];
  const bool is_rescaled = offset == offsetof(TIM_TypeDef, PSC) || timer->PSC != unit->prescaler;
  const bool is_changed = is_rescaled || timer->ARR != unit->period || timer->CNT != unit->count_shown;
  unit->is_set_up = unit->is_set_up || is_rescaled;
  unit->prescaler = timer->PSC;
  unit->period = timer->ARR;
  if (is_changed || timer->EGR || offset == offsetof(TIM_TypeDef, CNT) || timer->SR != unit->status_shown)
    set_count(unit, timer->EGR ? 0 : timer->CNT);
}

__attribute__((constructor(102))) static void watch_timers(void) {
  vfdsim_watch_registers(&vfdsim_systick, prepare_systick, write_systick);
  for (size_t at = 1; at < COUNT_OF(vfdsim_timers); ++at)
    vfdsim_watch_registers(&vfdsim_timers[at], prepare_timer, write_timer);
}

static struct timer_unit* unit_of(const TIM_HandleTypeDef* handle) {
  vfdsim_close_registers();
  struct timer_unit* const unit = &timer_units[is_register(handle->Instance) ? handle->Instance - vfdsim_timers : 0];
  if (!unit->is_set_up && unit != timer_units)
    *unit = (struct timer_unit){true, handle->Init.Prescaler, handle->Init.Period, .interrupt = unit->interrupt};
  return unit;
}

HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef* timer) {
  unit_of(timer)->is_set_up = false;
  return set_count(unit_of(timer), 0), HAL_OK;
}

uint32_t __HAL_TIM_GET_COUNTER(TIM_HandleTypeDef* timer) {
  const struct timer_unit* const unit = unit_of(timer);
  return (uint32_t)((vfdsim_ticks(tick_of(unit)) - unit->zero) % counts_a_period(unit));
}

void __HAL_TIM_SET_COUNTER(TIM_HandleTypeDef* timer, uint32_t count) { set_count(unit_of(timer), count); }

__weak void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef* timer) {}

HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef* timer) {
  struct timer_unit* const unit = unit_of(timer);
  const int64_t period = vfdsim_span(counts_a_period(unit), tick_of(unit));
  unit->interrupt.run = (void (*)(void*))HAL_TIM_PeriodElapsedCallback;
  unit->interrupt.argument = timer;
  unit->interrupt.is_interrupt = true;
  return vfdsim_start_timer(&unit->interrupt, period, period), HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Stop_IT(TIM_HandleTypeDef* timer) {
  return vfdsim_stop_timer(&unit_of(timer)->interrupt), HAL_OK;
}
