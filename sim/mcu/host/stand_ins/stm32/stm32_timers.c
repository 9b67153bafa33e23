#include "vfdsim_stm32.h"

TIM_TypeDef vfdsim_timers[18];

static struct timer_unit {
  uint32_t control, prescaler, period, repetitions;
  uint32_t loaded_prescaler; /* the real timer takes a new one only at an update */
  int64_t rescaled_at;
  int64_t zero; /* the tick at which it counted 0 */
  uint32_t count_shown, status_shown;
  int reads; /* since the last write */
  struct vfdsim_timer interrupt;
} timer_units[COUNT_OF(vfdsim_timers)];

/* A timer runs at twice its bus's clock if that is divided. */
static int64_t tick_at(const struct timer_unit* unit, uint16_t prescaler) {
  const TIM_TypeDef* const timer = &vfdsim_timers[unit - timer_units];
  const int bus = timer == TIM1 || (timer >= TIM8 && timer <= TIM11) || timer >= TIM15 ? 2 : 1;
  return period_of(prescaler + 1, (int64_t)vfdsim_bus_clock(bus) * (bus_dividers[bus] > 1 ? 2 : 1));
}

static int64_t tick_of(const struct timer_unit* unit) { return tick_at(unit, unit->prescaler); }

static int64_t counts_a_period(const struct timer_unit* unit) {
  return (unit->period > 0 ? unit->period : UINT32_MAX) + INT64_C(1);
}

/* The prescaler runs on, so the first count may be short. */
static void set_count(struct timer_unit* unit, uint32_t count) {
  unit->zero = vfdsim_now() / tick_of(unit) - count;
  unit->count_shown = count;
}

static void set_timer_control(struct timer_unit* unit, uint32_t control) {
  if (control & ~unit->control & TIM_CR1_CEN) set_count(unit, unit->count_shown);
  unit->control = control;
}

/* The timer counts here in any case, so that the rest of the program is judged. */
static void check_counts(const struct timer_unit* unit) {
  const int number = (int)(unit - timer_units);
  const int64_t first_period = vfdsim_span(counts_a_period(unit), tick_at(unit, unit->loaded_prescaler));
  check_clock_is_on("TIM%d_CLK", number);
  if (!(unit->control & TIM_CR1_CEN))
    vfdsim_differs("call HAL_TIM_Base_Start, or set CEN", "TIM%d is stopped, so a wait on it never ends", number);
  if (unit->prescaler != unit->loaded_prescaler && vfdsim_now() - unit->rescaled_at < first_period)
    vfdsim_differs("write TIM_EGR_UG after PSC", "TIM%d keeps its old prescaler until its next update", number);
}

static void prepare_timer(void* block, size_t offset) {
  TIM_TypeDef* const timer = block;
  struct timer_unit* const unit = &timer_units[timer - vfdsim_timers];
  const int64_t counted = vfdsim_ticks(tick_of(unit)) - unit->zero;
  if ((offset == offsetof(TIM_TypeDef, CNT) || offset == offsetof(TIM_TypeDef, SR)) && ++unit->reads == 2)
    check_counts(unit);
  timer->CR1 = unit->control;
  if (unit->control & TIM_CR1_CEN || unit->reads > 1) unit->count_shown = counted % counts_a_period(unit);
  timer->CNT = unit->count_shown;
  timer->SR = unit->status_shown = counted >= counts_a_period(unit) ? TIM_SR_UIF : 0;
  timer->PSC = unit->prescaler;
  timer->ARR = unit->period;
  timer->EGR = timer->DIER = 0;
}

/* Several registers may have been written since `offset` was. */
static void write_timer(void* block, size_t offset) {
  const TIM_TypeDef* const timer = block;
  struct timer_unit* const unit = &timer_units[timer - vfdsim_timers];
  const bool is_rescaled = timer->PSC != unit->prescaler;
  const bool sets_count = offset == offsetof(TIM_TypeDef, CNT) || timer->CNT != unit->count_shown;
  const bool is_changed = is_rescaled || timer->ARR != unit->period || timer->SR != unit->status_shown;
  if (timer->DIER || timer->CR1 & ~(TIM_CR1_CEN | TIM_CR1_ARPE) ||
      (unit->interrupt.is_armed && timer->ARR != unit->period))
    vfdsim_lacks("a timer's registers are simulated only for counting up, and not for its interrupt");
  if (is_rescaled) unit->rescaled_at = vfdsim_now();
  if (timer->EGR) unit->loaded_prescaler = timer->PSC;
  unit->prescaler = timer->PSC;
  unit->period = timer->ARR;
  unit->reads = 0;
  if (timer->EGR || sets_count || is_changed) set_count(unit, timer->EGR ? 0 : timer->CNT);
  set_timer_control(unit, timer->CR1);
}

__attribute__((constructor(102))) static void watch_timers(void) {
  for (size_t at = 1; at < COUNT_OF(vfdsim_timers); ++at)
    vfdsim_watch_registers(&vfdsim_timers[at], prepare_timer, write_timer);
}

static struct timer_unit* unit_of(const TIM_HandleTypeDef* handle) {
  vfdsim_close_registers();
  return &timer_units[is_register(handle->Instance) ? handle->Instance - vfdsim_timers : 0];
}

WEAK void HAL_TIM_Base_MspInit(TIM_HandleTypeDef* timer);
WEAK void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef* timer) {}

HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef* timer) {
  if (HAL_TIM_Base_MspInit) HAL_TIM_Base_MspInit(timer);
  struct timer_unit* const unit = unit_of(timer);
  unit->loaded_prescaler = unit->prescaler = timer->Init.Prescaler;
  unit->period = timer->Init.Period;
  unit->repetitions = timer->Init.RepetitionCounter;
  return set_count(unit, 0), HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef* timer) {
  return set_timer_control(unit_of(timer), TIM_CR1_CEN), HAL_OK;
}
HAL_StatusTypeDef HAL_TIM_Base_Stop(TIM_HandleTypeDef* timer) { return set_timer_control(unit_of(timer), 0), HAL_OK; }

uint32_t __HAL_TIM_GET_COUNTER(TIM_HandleTypeDef* timer) {
  struct timer_unit* const unit = unit_of(timer);
  if (++unit->reads == 2) check_counts(unit);
  return (uint32_t)((vfdsim_ticks(tick_of(unit)) - unit->zero) % counts_a_period(unit));
}

void __HAL_TIM_SET_COUNTER(TIM_HandleTypeDef* timer, uint32_t count) {
  set_count(unit_of(timer), count);
  unit_of(timer)->reads = 0;
}

HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef* timer) {
  struct timer_unit* const unit = unit_of(timer);
  const int64_t period = vfdsim_span(counts_a_period(unit) * (unit->repetitions + 1), tick_of(unit));
  HAL_TIM_Base_Stop_IT(timer);
  HAL_TIM_Base_Start(timer);
  check_counts(unit);
  check_interrupt_is_on("NVIC TIM");
  unit->interrupt = (struct vfdsim_timer){(void (*)(void*))HAL_TIM_PeriodElapsedCallback, timer, VFDSIM_IN_INTERRUPT};
  return vfdsim_start_timer(&unit->interrupt, period, period), HAL_OK;
}

HAL_StatusTypeDef HAL_TIM_Base_Stop_IT(TIM_HandleTypeDef* timer) {
  return vfdsim_stop_timer(&unit_of(timer)->interrupt), HAL_TIM_Base_Stop(timer);
}
