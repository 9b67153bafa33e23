/* Timers, as far as delays and periodic callbacks need them. PWM makes no edges. */
#pragma once

/* clang-format off */
typedef VFDSIM_REGISTERS { volatile uint32_t CTRL, LOAD, VAL; } SysTick_Type;
extern SysTick_Type vfdsim_systick;
#define SysTick (vfdsim_close_registers(), &vfdsim_systick)
enum {
  SysTick_CTRL_ENABLE_Msk = 1, SysTick_CTRL_TICKINT_Msk = 2, SysTick_CTRL_CLKSOURCE_Msk = 4,
  SysTick_CTRL_COUNTFLAG_Msk = 1 << 16, SysTick_LOAD_RELOAD_Msk = 0xFFFFFF
};

typedef VFDSIM_REGISTERS {
  volatile uint32_t CR1, CR2, DIER, SR, EGR, CNT, PSC, ARR, CCR1, CCR2, CCR3, CCR4;
} TIM_TypeDef;
enum { TIM_CR1_CEN = 1, TIM_CR1_OPM = 8, TIM_SR_UIF = 1, TIM_EGR_UG = 1 };
extern TIM_TypeDef vfdsim_timers[18];
#define TIM1 (&vfdsim_timers[1])
#define TIM2 (&vfdsim_timers[2])
#define TIM3 (&vfdsim_timers[3])
#define TIM4 (&vfdsim_timers[4])
#define TIM5 (&vfdsim_timers[5])
#define TIM6 (&vfdsim_timers[6])
#define TIM7 (&vfdsim_timers[7])
#define TIM8 (&vfdsim_timers[8])
#define TIM9 (&vfdsim_timers[9])
#define TIM10 (&vfdsim_timers[10])
#define TIM11 (&vfdsim_timers[11])
#define TIM12 (&vfdsim_timers[12])
#define TIM13 (&vfdsim_timers[13])
#define TIM14 (&vfdsim_timers[14])
#define TIM15 (&vfdsim_timers[15])
#define TIM16 (&vfdsim_timers[16])
#define TIM17 (&vfdsim_timers[17])
enum {
  TIM_COUNTERMODE_UP, TIM_CLOCKDIVISION_DIV1, TIM_AUTORELOAD_PRELOAD_DISABLE, TIM_AUTORELOAD_PRELOAD_ENABLE,
  TIM_CLOCKSOURCE_INTERNAL, TIM_TRGO_RESET, TIM_TRGO2_RESET, TIM_MASTERSLAVEMODE_DISABLE, TIM_OCMODE_PWM1,
  TIM_OCPOLARITY_HIGH, TIM_OCPOLARITY_LOW, TIM_OCFAST_DISABLE, TIM_CHANNEL_1, TIM_CHANNEL_2, TIM_CHANNEL_3, TIM_CHANNEL_4
};
typedef struct {
  TIM_TypeDef* Instance;
  struct { uint32_t Prescaler, CounterMode, Period, ClockDivision, RepetitionCounter, AutoReloadPreload; } Init;
} TIM_HandleTypeDef;
typedef struct { uint32_t ClockSource; } TIM_ClockConfigTypeDef;
typedef struct { uint32_t MasterOutputTrigger, MasterOutputTrigger2, MasterSlaveMode; } TIM_MasterConfigTypeDef;
typedef struct { uint32_t OCMode, Pulse, OCPolarity, OCFastMode; } TIM_OC_InitTypeDef;

uint32_t __HAL_TIM_GET_COUNTER(TIM_HandleTypeDef* timer);
void __HAL_TIM_SET_COUNTER(TIM_HandleTypeDef* timer, uint32_t count);
HAL_StatusTypeDef HAL_TIM_Base_Start_IT(TIM_HandleTypeDef* timer);
void HAL_TIM_PeriodElapsedCallback(TIM_HandleTypeDef* timer);
HAL_StatusTypeDef HAL_TIM_Base_Stop_IT(TIM_HandleTypeDef* timer);
HAL_StatusTypeDef HAL_TIM_Base_Init(TIM_HandleTypeDef* timer);
#define HAL_TIM_IRQHandler(timer) ((void)0)
#define HAL_TIM_Base_Start(...) HAL_OK
#define HAL_TIM_Base_Stop(...) HAL_OK
#define HAL_TIM_ConfigClockSource(...) HAL_OK
#define HAL_TIMEx_MasterConfigSynchronization(...) HAL_OK
#define HAL_TIM_PWM_Init(...) HAL_OK
#define HAL_TIM_PWM_ConfigChannel(...) HAL_OK
#define HAL_TIM_PWM_Start(...) HAL_OK
#define HAL_TIM_PWM_Stop(...) HAL_OK
#define __HAL_TIM_SET_COMPARE(...) ((void)0)
#define __HAL_TIM_ENABLE(...) ((void)0)
#define __HAL_TIM_DISABLE(...) ((void)0)
#define __HAL_RCC_TIM1_CLK_ENABLE() ((void)0)
#define __HAL_RCC_TIM1_CLK_DISABLE() ((void)0)
#define __HAL_RCC_TIM2_CLK_ENABLE() ((void)0)
#define __HAL_RCC_TIM2_CLK_DISABLE() ((void)0)
#define __HAL_RCC_TIM3_CLK_ENABLE() ((void)0)
#define __HAL_RCC_TIM3_CLK_DISABLE() ((void)0)
#define __HAL_RCC_TIM4_CLK_ENABLE() ((void)0)
#define __HAL_RCC_TIM4_CLK_DISABLE() ((void)0)
/* clang-format on */
