/* Timers, as far as delays and periodic callbacks need them. PWM makes no edges. */
#pragma once

/* clang-format off */
typedef VFDSIM_REGISTERS { volatile uint32_t CTRL, LOAD, VAL; } SysTick_Type;
extern SysTick_Type vfdsim_systick;
#define SysTick (vfdsim_close_registers(), &vfdsim_systick)
enum {
  SysTick_CTRL_ENABLE_Msk = 1, SysTick_CTRL_TICKINT_Msk = 2, SysTick_CTRL_CLKSOURCE_Msk = 4,
  SysTick_CTRL_COUNTFLAG_Msk = 1 << 16, SysTick_LOAD_RELOAD_Msk = 0xFFFFFF, SYSTICK_CLKSOURCE_HCLK = 4
};
uint32_t HAL_SYSTICK_Config(uint32_t cycles);
#define SysTick_Config HAL_SYSTICK_Config
#define HAL_SYSTICK_CLKSourceConfig(source) MODIFY_REG(SysTick->CTRL, SysTick_CTRL_CLKSOURCE_Msk, source)

typedef VFDSIM_REGISTERS {
  volatile uint32_t CR1, CR2, DIER, SR, EGR, CNT, PSC, ARR, CCR1, CCR2, CCR3, CCR4;
} TIM_TypeDef;
enum { TIM_CR1_CEN = 1, TIM_CR1_OPM = 8, TIM_CR1_ARPE = 0x80, TIM_SR_UIF = 1, TIM_EGR_UG = 1 };
extern TIM_TypeDef vfdsim_timers[18];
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
void HAL_IncTick(void);
void HAL_TIM_Base_MspInit(TIM_HandleTypeDef* timer);
HAL_StatusTypeDef HAL_TIM_Base_Start(TIM_HandleTypeDef* timer);
HAL_StatusTypeDef HAL_TIM_Base_Stop(TIM_HandleTypeDef* timer);
#define __HAL_TIM_ENABLE HAL_TIM_Base_Start
#define __HAL_TIM_DISABLE HAL_TIM_Base_Stop
#define HAL_TIM_PWM_Init HAL_TIM_Base_Init
#define HAL_TIM_PWM_Start(timer, channel) HAL_TIM_Base_Start(timer)
/* clang-format on */
