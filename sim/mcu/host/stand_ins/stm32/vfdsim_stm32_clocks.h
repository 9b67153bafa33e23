/* The clock tree, which sets the SPI's rate, and the rest of what CubeMX's start-up code calls. */
#pragma once

#include "vfdsim_stm32_families.h"

#if !defined(HSE_VALUE) && defined(VFDSIM_HSE)
#define HSE_VALUE VFDSIM_HSE
#endif
#ifdef HSE_VALUE
#define VFDSIM_KNOWS_CRYSTAL
#endif

/* clang-format off */
/* The constant for a divider or a multiplier has its factor as its value. */
enum {
  RCC_OSCILLATORTYPE_HSE = 1, RCC_OSCILLATORTYPE_HSI = 2, RCC_OSCILLATORTYPE_LSE = 4, RCC_OSCILLATORTYPE_LSI = 8,
  RCC_OSCILLATORTYPE_MSI = 16, RCC_OSCILLATORTYPE_HSI48 = 32, RCC_CLOCKTYPE_SYSCLK = 1, RCC_CLOCKTYPE_HCLK = 2,
  RCC_CLOCKTYPE_PCLK1 = 4, RCC_CLOCKTYPE_PCLK2 = 8, RCC_HSE_OFF = 0, RCC_HSE_ON, RCC_HSE_BYPASS, RCC_HSI_ON, RCC_LSE_ON,
  RCC_LSI_ON, RCC_HSI48_ON, RCC_HSICALIBRATION_DEFAULT, RCC_PLL_NONE, RCC_PLL_OFF, RCC_PLL_ON,
  RCC_SYSCLKSOURCE_HSI = 0, RCC_SYSCLKSOURCE_HSE, RCC_SYSCLKSOURCE_MSI, RCC_SYSCLKSOURCE_PLLCLK,
  RCC_MSI_OFF = 0, RCC_MSI_ON, RCC_MSICALIBRATION_DEFAULT = 0,
  FLASH_LATENCY_0 = 0, FLASH_LATENCY_1, FLASH_LATENCY_2, FLASH_LATENCY_3, FLASH_LATENCY_4, FLASH_LATENCY_5,
  FLASH_LATENCY_6, FLASH_LATENCY_7, FLASH_LATENCY_8,
  RCC_PLLSOURCE_HSI = 0, RCC_PLLSOURCE_HSE, RCC_PLLSOURCE_HSI_DIV2, RCC_PLLSOURCE_MSI,
  RCC_SYSCLK_DIV1 = 1, RCC_SYSCLK_DIV2 = 2, RCC_SYSCLK_DIV4 = 4, RCC_SYSCLK_DIV8 = 8, RCC_SYSCLK_DIV16 = 16,
  RCC_HCLK_DIV1 = 1, RCC_HCLK_DIV2 = 2, RCC_HCLK_DIV4 = 4, RCC_HCLK_DIV8 = 8, RCC_HCLK_DIV16 = 16,
  RCC_HSE_PREDIV_DIV1 = 1, RCC_HSE_PREDIV_DIV2 = 2,
  RCC_PREDIV_DIV1 = 1, RCC_PREDIV_DIV2 = 2,
  RCC_HSI_DIV1 = 1, RCC_HSI_DIV2 = 2, RCC_HSI_DIV4 = 4,
  RCC_PLL_MUL2 = 2, RCC_PLL_MUL3 = 3, RCC_PLL_MUL4 = 4, RCC_PLL_MUL5 = 5, RCC_PLL_MUL6 = 6, RCC_PLL_MUL7 = 7,
  RCC_PLL_MUL8 = 8, RCC_PLL_MUL9 = 9, RCC_PLL_MUL10 = 10, RCC_PLL_MUL11 = 11, RCC_PLL_MUL12 = 12, RCC_PLL_MUL13 = 13,
  RCC_PLL_MUL14 = 14, RCC_PLL_MUL15 = 15, RCC_PLL_MUL16 = 16,
  RCC_PLLMUL_3 = 3, RCC_PLLMUL_4 = 4, RCC_PLLMUL_6 = 6, RCC_PLLMUL_8 = 8, RCC_PLLMUL_12 = 12,
  RCC_PLLDIV_2 = 2, RCC_PLLDIV_3 = 3, RCC_PLLDIV_4 = 4,
  RCC_PLL_DIV2 = 2, RCC_PLL_DIV3 = 3, RCC_PLL_DIV4 = 4,
  RCC_PLLM_DIV1 = 1, RCC_PLLM_DIV2 = 2, RCC_PLLM_DIV3 = 3, RCC_PLLM_DIV4 = 4, RCC_PLLM_DIV5 = 5, RCC_PLLM_DIV6 = 6,
  RCC_PLLM_DIV7 = 7, RCC_PLLM_DIV8 = 8,
  RCC_PLLP_DIV2 = 2, RCC_PLLP_DIV4 = 4, RCC_PLLP_DIV6 = 6, RCC_PLLP_DIV7 = 7, RCC_PLLP_DIV8 = 8,
  RCC_PLLQ_DIV2 = 2, RCC_PLLQ_DIV4 = 4, RCC_PLLQ_DIV6 = 6, RCC_PLLQ_DIV8 = 8,
  RCC_PLLR_DIV2 = 2, RCC_PLLR_DIV4 = 4, RCC_PLLR_DIV6 = 6, RCC_PLLR_DIV8 = 8,
};
typedef struct {
  uint32_t PLLState, PLLSource, PLLMUL, PREDIV, PLLDIV, PLLM, PLLN, PLLP, PLLQ, PLLR;
} RCC_PLLInitTypeDef;
typedef struct {
  uint32_t OscillatorType, HSEState, HSEPredivValue, LSEState, HSIState, HSIDiv, HSICalibrationValue, LSIState, HSI48State;
  uint32_t MSIState, MSICalibrationValue, MSIClockRange;
  RCC_PLLInitTypeDef PLL;
} RCC_OscInitTypeDef;
typedef struct { uint32_t ClockType, SYSCLKSource, AHBCLKDivider, APB1CLKDivider, APB2CLKDivider; } RCC_ClkInitTypeDef;

extern uint32_t SystemCoreClock;
HAL_StatusTypeDef HAL_Init(void);
HAL_StatusTypeDef HAL_RCC_OscConfig(const RCC_OscInitTypeDef* setup);
HAL_StatusTypeDef HAL_RCC_ClockConfig(const RCC_ClkInitTypeDef* setup, uint32_t latency);
uint32_t vfdsim_bus_clock(int bus);
/* A write to any of these registers is taken to turn every clock on, since the families place the bits differently. */
extern struct vfdsim_rcc { uint32_t AHBENR, AHB1ENR, AHB2ENR, IOPENR, APB1ENR, APB2ENR; } vfdsim_rcc;
#define RCC (&vfdsim_rcc)
uint32_t HAL_RCC_GetSysClockFreq(void);
uint32_t HAL_RCC_GetHCLKFreq(void);
#define HAL_RCC_GetPCLK1Freq() vfdsim_bus_clock(1)
#define HAL_RCC_GetPCLK2Freq() vfdsim_bus_clock(2)

enum {
  RCC_PERIPHCLK_USART1 = 1, RCC_PERIPHCLK_USART2 = 2, RCC_USART1CLKSOURCE_PCLK1, RCC_USART1CLKSOURCE_PCLK2,
  RCC_USART2CLKSOURCE_PCLK1
};
typedef struct { uint32_t PeriphClockSelection, Usart1ClockSelection, Usart2ClockSelection; } RCC_PeriphCLKInitTypeDef;

/* Records that the program has turned a clock, an interrupt or a remapping on or off. */
void vfdsim_switch(const char* name, bool is_on);
#define VFDSIM_TEXT(name) #name
#define HAL_NVIC_EnableIRQ(irq) vfdsim_switch("NVIC " VFDSIM_TEXT(irq), true)
#define HAL_NVIC_DisableIRQ(irq) vfdsim_switch("NVIC " VFDSIM_TEXT(irq), false)
#define __HAL_AFIO_REMAP_SWJ_NOJTAG() vfdsim_switch("NOJTAG", true)
#define __HAL_AFIO_REMAP_SWJ_DISABLE() vfdsim_switch("NOJTAG", true)
#define __HAL_AFIO_REMAP_SPI1_ENABLE() vfdsim_switch("SPI1_REMAP", true)
/* clang-format on */
